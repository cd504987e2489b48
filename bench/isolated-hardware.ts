// One measurement of the hardware shape, in a process of its own, since it changes WebGPU's classes.
import { mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { type Metric, type ModelOption, readTable, selectData, train } from 'wowa-gpu';
import { findAdapter } from '../src/backends/gpu/adapter.js';
import { createGpuEvaluator, type GpuEvaluator } from '../src/backends/gpu/evaluator.js';
import { mergeRows } from '../src/backends/packing/rows.js';
import { toDataset } from '../src/data/dataset.js';
import { metricNamed } from '../src/metrics/metric.js';
import { familyOf, specOf } from '../src/models/kinds.js';
import { randomStream } from '../src/support/random.js';
import { type Calls, countCalls, kernelName, presentAsHardware, wrap } from './device-probe.js';
import { countTraffic, type Traffic } from './device-traffic.js';
import { type DetectorShape, detectors, resultLists, type Sample } from './synthetic.js';

export interface GpuJob {
  /** A CSV file, or the shape of seeded rows, which with a `length` are in lists. */
  readonly source: string | (DetectorShape & { length?: number });
  readonly metric?: Metric;
  readonly model?: ModelOption;
  readonly individuals?: number;
  readonly workgroupBytes?: number;
}

export interface Measured {
  /** Of one call. */
  calls: Calls;
  /** For each individual and distinct row. */
  traffic: Traffic;
  run: Calls & { fitness: number };
  /** The SPIR-V that lavapipe was given, by the name of its kernel. */
  kernels: Record<string, string>;
}

const [what, text] = process.argv.slice(2) as [keyof Measured, string];
const jobs = JSON.parse(text) as GpuJob[];
const samples = await presentAsHardware();

const MEASURES: { [Key in keyof Measured]: () => (job: GpuJob) => Promise<Measured[Key]> } = {
  calls() {
    const takeCalls = countCalls(samples);
    // Only the calls count here, so no kernel has to run.
    wrap(samples.device.queue, 'submit', (submit) => submit([]));
    return async (job) => {
      const { evaluator, genomes } = await open(job);
      await evaluator.evaluate(genomes).catch((error: Error) => {
        if (!error.message.includes('dropped work')) throw error;
      });
      evaluator.dispose();
      return takeCalls();
    };
  },
  traffic() {
    const readTraffic = countTraffic(samples);
    return async (job) => {
      // Tables are built for four at a time, which only matters beside few rows.
      const individuals = typeof job.source !== 'string' && job.source.rows > 100_000 ? 1 : 4;
      const { evaluator, genomes, rows } = await open({ ...job, individuals });
      await evaluator.evaluate(genomes);
      const { ownBytes, sharedBytes } = await readTraffic();
      evaluator.dispose();
      const cells = individuals * rows;
      return { ownBytes: ownBytes / cells, sharedBytes: sharedBytes / cells };
    };
  },
  run() {
    const takeCalls = countCalls(samples);
    return async ({ source }) => {
      const { fitness } = await train({ ...(await load(source)), backend: 'gpu', seed: 1 });
      return { ...takeCalls(), fitness };
    };
  },
  kernels() {
    const folder = process.env.MESA_SPIRV_DUMP_PATH ?? '';
    mkdirSync(`${folder}/named`);
    const names = new WeakMap<object, string>();
    let files: Record<string, string> = {};
    let count = 0;
    wrap(samples.device, 'createShaderModule', (create, _, descriptor) => {
      const module = create(descriptor);
      names.set(module, kernelName(descriptor.code));
      return module;
    });
    // One at a time, so that the new file is this kernel's.
    wrap(samples.device, 'createComputePipelineAsync', async (_, device, descriptor) => {
      const pipeline = device.createComputePipeline(descriptor);
      for (const file of readdirSync(folder).filter((name) => name !== 'named')) {
        const path = `${folder}/named/${count++}.spv`;
        renameSync(`${folder}/${file}`, path);
        files[names.get(descriptor.compute.module) ?? ''] = path;
      }
      return pipeline;
    });
    return async (job) => {
      files = {};
      (await open(job)).evaluator.dispose();
      return files;
    };
  },
};

const measure = MEASURES[what]();
const results = [];
for (const job of jobs) results.push(await measure(job));
console.log(JSON.stringify(results));

async function load(source: GpuJob['source']): Promise<Sample & { queries?: Uint32Array }> {
  if (typeof source !== 'string') {
    const { length } = source;
    return length ? resultLists({ ...source, length }) : detectors(source);
  }
  const { data, expected } = selectData(await readTable(readFileSync(source), { name: source }));
  return { data, expected };
}

async function open(
  job: GpuJob,
): Promise<{ evaluator: GpuEvaluator; genomes: Float32Array; rows: number }> {
  const { metric = 'auc', individuals = 1, workgroupBytes } = job;
  const { data, expected, queries } = await load(job.source);
  const dataset = toDataset(data, expected, { queries });
  const problem = { dataset, metric: metricNamed(metric), model: specOf(job.model) };
  const shape = workgroupBytes ? { workgroupBytes } : {};
  const evaluator = await createGpuEvaluator(problem, await findAdapter(), { shape });
  const { genome } = familyOf(problem.model, dataset.inputs);
  const genomes = new Float32Array(individuals * genome.length);
  const random = randomStream(1, 'genomes');
  for (let at = 0; at < genomes.length; at += genome.length) genome.randomize(genomes, at, random);
  return { evaluator, genomes, rows: mergeRows(problem).count };
}
