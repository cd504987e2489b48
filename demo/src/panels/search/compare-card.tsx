import type { JSX } from 'preact';
import { count } from '../../../../src/wording/numbers.js';
import { type PlotAxis, Plot } from '../../charts/plot.js';
import { CopyButton } from '../../controls/buttons.js';
import { Select } from '../../controls/fields.js';
import { Card, Notices, Scroller } from '../../controls/layout.js';
import {
  chosenLargest,
  compare,
  largest,
  measuring,
  results,
  SIZES,
  stopComparing,
} from '../../state/comparison.js';
import { opened } from '../../state/data.js';
import { adapter } from '../../state/device.js';
import { job } from '../../state/page.js';
import {
  captionOf,
  cellsOf,
  HEADINGS,
  type Timing,
  toMarkdown,
} from '../../text/comparison-table.js';
import type { PlotPoint } from '../../worker/models.js';

export function CompareCard(): JSX.Element {
  const found = adapter.value;
  const isRunning = job.value === 'comparing';
  const canStart = !!found && !!opened.value && !job.value;
  const software = `The adapter, ${found?.name}, is a software one. It runs the shaders on the CPU, so these speeds say nothing about a real GPU.`;
  const caveats = found ? (found.software ? [software] : []) : ['The comparison needs WebGPU.'];
  return (
    <>
      <Card
        title="GPU against CPU"
        note="Both backends score the same random populations, of rising size, with your data, model and metric."
      >
        <Notices notices={caveats} />
        <div class="toolbar">
          <Select
            label="Largest population"
            value={largest.value}
            options={SIZES.slice(1).map((size) => [size, count(size)])}
            onChange={(size) => (chosenLargest.value = size)}
          />
          <button
            type="button"
            class="strong"
            aria-disabled={!isRunning && !canStart}
            onClick={() => (isRunning ? stopComparing() : canStart && void compare())}
          >
            {isRunning ? 'Stop comparing' : 'Compare'}
          </button>
          <p class={isRunning ? 'status running' : 'muted'} role="status">
            {measuring.value && `Timing ${count(measuring.value)} individuals`}
            {job.value === 'training' && 'Training has to end first.'}
          </p>
        </div>
      </Card>
      {results.value.length > 0 && <Timings timings={results.value} />}
    </>
  );
}

function Timings({ timings }: { timings: Timing[] }): JSX.Element {
  const along = (pick: (result: Timing) => number): PlotPoint[] =>
    timings.map((result) => ({ x: result.population, y: pick(result) }));
  const ticks = timings.map(({ population }) => population);
  const range = { min: ticks[0] / 1.5, max: ticks[ticks.length - 1] * 1.5 };
  const x: PlotAxis = { title: 'Population', log: true, counts: true, ticks, ...range };
  const gpu = along((result) => result.gpu.individualsPerSecond);
  const cpu = along((result) => result.cpu.individualsPerSecond);
  const points = along((result) => result.largestDifference);
  return (
    <Card
      title="Timings"
      note={captionOf(timings[0])}
      actions={<CopyButton label="Copy as Markdown" text={toMarkdown(timings)} />}
    >
      <div class="charts wide-first">
        <Plot
          title="Speed"
          label="Individuals per second on each backend, by population"
          x={x}
          y={{ title: 'Individuals per second', counts: true, ...decadesAround([...gpu, ...cpu]) }}
          series={[
            { name: 'GPU', points: gpu, colour: 'accent', look: 'joined' },
            { name: 'CPU', points: cpu, colour: 'rival', look: 'joinedSquares' },
          ]}
        />
        <Plot
          title="Agreement"
          label="The largest difference in fitness between the backends, by population"
          x={x}
          y={{ title: 'Largest difference in fitness', min: 0, suggestedMax: 1e-7, tiny: true }}
          series={[{ name: 'Difference', legend: null, points, colour: 'muted', look: 'joined' }]}
        />
      </div>
      <Scroller label="Table of timings">
        <table class="timings">
          <thead>
            <tr>
              {HEADINGS.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {timings.map((result) => (
              <tr key={result.population}>
                {cellsOf(result).map((cell, at) => (
                  <td key={at}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </Card>
  );
}

function decadesAround(points: PlotPoint[]): Partial<PlotAxis> {
  const powers = points.map(({ y }) => Math.log10(y));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const ticks = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step));
  return { log: true, min: 10 ** low, max: 10 ** high, ticks };
}
