import type { JSX } from 'preact';
import type { StopReason } from 'wowa-gpu';
import { type Axis, Plot, type Series } from '../charts/plot.js';
import { Card, Notices, Stat } from '../controls/layout.js';
import { adapter } from '../state/device.js';
import { phase, type Run } from '../state/run.js';
import { adapterName, count, counted, duration, figure, objectiveName } from '../text/format.js';
import type { Sample } from '../worker/history.js';
import type { Point } from '../worker/models.js';

/** A browser's clock is too coarse to time anything shorter. */
const SHORTEST_SPAN_SECONDS = 0.02;
const MOST_SPANS = 40;

const ENDINGS: Record<StopReason, string> = {
  generations: 'Finished at the limit of generations',
  patience: 'Finished with no further gain',
  aborted: 'Stopped, keeping the best so far',
};

export function SearchCard({ run }: { run: Run }): JSX.Element {
  const { options, outcome, snapshot } = run;
  const used = outcome?.adapter ?? adapter.value;
  const backend =
    (outcome?.backend ?? options.backend) === 'gpu' && used
      ? `GPU backend, on ${adapterName(used)}`
      : 'CPU backend';
  const seed = outcome?.seed ?? options.seed;
  return (
    <Card
      title="Search"
      note={`${backend}.${seed === undefined ? '' : ` Seed ${seed}.`}`}
      actions={
        <p class={`status ${phase.value}`} role="status">
          {statusOf(run)}
        </p>
      }
    >
      <Notices notices={run.notices} />
      <Figures run={run} />
      {snapshot ? (
        <div class="charts wide-first">
          <Convergence run={run} samples={snapshot.samples} />
          <Speed samples={snapshot.samples} />
        </div>
      ) : (
        <p class="waiting muted">Scoring the first generation…</p>
      )}
    </Card>
  );
}

function statusOf({ options, outcome, snapshot }: Run): string {
  const fold =
    snapshot?.fold === undefined ? '' : ` in fold ${snapshot.fold + 1} of ${options.folds}`;
  return {
    idle: ENDINGS[outcome?.stopped ?? 'aborted'],
    running: `Training${fold}`,
    pausing: 'Pausing after this generation',
    paused: `Paused${fold}`,
    stopping: 'Stopping after this generation',
  }[phase.value];
}

function Figures({ run: { metric, options, outcome, snapshot } }: { run: Run }): JSX.Element {
  const last = snapshot?.samples.at(-1);
  const name = objectiveName(metric);
  const heldOut = outcome?.validation?.heldOut;
  return (
    <dl class="stats">
      {heldOut && (
        <Stat
          lead
          label={`${name}, mean held out`}
          value={figure(heldOut[metric])}
          note={`Plain mean: ${figure(heldOut.plainMean[metric])}`}
        />
      )}
      <Stat
        lead={!heldOut}
        label={`${name}, training`}
        value={figure(outcome?.fitness ?? last?.best)}
        note={metric === 'distance' ? 'Lower is better. Grows with the rows' : 'Higher is better'}
      />
      <Stat
        label="Generation"
        value={count(last?.generation ?? 0)}
        note={
          options.generations === undefined ? undefined : `Of ${count(options.generations)} at most`
        }
      />
      <Stat
        label="Individuals scored"
        value={count(last?.evaluations ?? 0)}
        note={last && `In ${duration(last.seconds)}`}
      />
      <Stat
        label="Individuals per second"
        value={last?.seconds ? count(last.evaluations / last.seconds) : '–'}
        note={last && 'Set-up included'}
      />
    </dl>
  );
}

function Convergence({ run, samples }: { run: Run; samples: Sample[] }): JSX.Element {
  const name = objectiveName(run.metric);
  const along = (pick: (sample: Sample) => number): Point[] =>
    samples.map((sample) => ({ x: sample.generation, y: pick(sample) }));
  const all = run.snapshot?.islands ?? 1;
  const drawn = all > 1 ? samples[0].islands : [];
  const islands = drawn.map((_, at): Series => ({
    name: `Island ${at + 1}`,
    legend: drawn.length < all ? `${drawn.length} of ${count(all)} islands` : 'Each island',
    points: along((sample) => sample.islands[at]),
    colour: 'faint',
    look: 'thin',
  }));
  const points = along(({ best }) => best);
  const legend = all > 1 ? 'Best' : null;
  return (
    <Plot
      title="Convergence"
      label={`The best ${name} by generation, on ${counted(all, 'island')}`}
      x={generationAxis(samples)}
      y={{ title: `${name}, best so far` }}
      series={[{ name: 'Best', legend, points, colour: 'accent', look: 'line' }, ...islands]}
    />
  );
}

function Speed({ samples }: { samples: Sample[] }): JSX.Element {
  const points: Point[] = [];
  let since = { seconds: 0, evaluations: 0 };
  const span = Math.max(SHORTEST_SPAN_SECONDS, samples[samples.length - 1].seconds / MOST_SPANS);
  for (const sample of samples) {
    const seconds = sample.seconds - since.seconds;
    if (seconds < span) continue;
    points.push({ x: sample.generation, y: (sample.evaluations - since.evaluations) / seconds });
    since = sample;
  }
  return (
    <Plot
      title="Speed"
      label="Individuals per second, by generation"
      x={generationAxis(samples)}
      y={{ title: 'Individuals per second', min: 0, counts: true }}
      series={[{ name: 'Speed', legend: null, points, colour: 'accent', look: 'line' }]}
    />
  );
}

function generationAxis(samples: Sample[]): Axis {
  const max = Math.max(2, samples[samples.length - 1].generation);
  return { title: 'Generation', min: 1, max, counts: true };
}
