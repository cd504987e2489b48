// Runs one training in a process of its own, so that the peak memory is that training's.
import { readFileSync } from 'node:fs';
import { type Metric, readTable, selectData, train } from 'wowa-gpu';
import { peakBytes } from './process.js';
import { median } from './report.js';
import { type DetectorShape, detectors } from './synthetic.js';

export interface Trial {
  readonly source: string | DetectorShape;
  readonly metric: Metric;
  readonly model?: 'tree';
  readonly backend: 'gpu' | 'cpu';
  readonly population: number;
  readonly generations: number;
  readonly strategy?: 'differential' | 'generational';
}

export interface TrialResult {
  /** Breeding and scoring: the median over the generations after the first. */
  readonly secondsPerGeneration: number;
  /** The whole of `train`, with its set-up. */
  readonly seconds: number;
  readonly peakBytes: number;
}

const { source, ...options }: Trial = JSON.parse(process.argv[2]);
const { data, expected } =
  typeof source === 'string'
    ? selectData(await readTable(readFileSync(source)))
    : detectors(source);
const ends: number[] = [];
const { seconds } = await train({
  ...options,
  data,
  expected,
  seed: 1,
  patience: 0,
  polish: false,
  sample: false,
  onGeneration: () => ends.push(performance.now() / 1000),
});
const result: TrialResult = {
  secondsPerGeneration: median(ends.slice(1).map((end, before) => end - ends[before])),
  seconds,
  peakBytes: peakBytes(),
};
console.log(JSON.stringify(result));
