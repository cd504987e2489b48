import type { JSX } from 'preact';
import { describeMetric, type StopReason } from 'wowa-gpu';
import { type PlotAxis, Plot, type Series } from '../../charts/plot.js';
import { Card, Notices, Stat } from '../../controls/layout.js';
import { adapter } from '../../state/device.js';
import { isFinished, type RunState } from '../../state/plan.js';
import { phase } from '../../state/run.js';
import { duration, figure, objectiveName } from '../../text/format.js';
import type { TimedProgress } from '../../worker/history.js';
import type { PlotPoint } from '../../worker/models.js';
import { adapterName } from '../../../../src/wording/runs.js';
import { count, counted } from '../../../../src/wording/numbers.js';
import { Progress } from './progress.js';

/** A browser's clock is too coarse to time anything shorter. */
const SHORTEST_SPAN_SECONDS = 0.02;
const MOST_SPANS = 40;

const ENDINGS: Record<Exclude<StopReason, 'aborted'>, string> = {
  generations: 'Finished at the limit of generations',
  evaluations: 'Finished at the budget of evaluations',
  patience: 'Finished with no further gain',
};

export function SearchCard({ run }: { run: RunState }): JSX.Element {
  const { snapshot } = run;
  const isOver = phase.value === 'idle';
  return (
    <Card
      anchor="search"
      title="Search"
      note={noteOn(run)}
      actions={
        <p class={`status ${phase.value}`} role="status">
          {statusOf(run)}
        </p>
      }
    >
      {!isOver && <Progress run={run} />}
      {!isOver && <Notices notices={run.notices} />}
      <Figures run={run} />
      {snapshot && (
        <div class="charts wide-first">
          <Convergence run={run} samples={snapshot.samples} />
          <Speed samples={snapshot.samples} />
        </div>
      )}
      {snapshot && run.columns.auto && (
        <small>
          Under “Automatic” the search pays a penalty for what may be overfitting. The chart
          includes that penalty, and the final figure does not.
        </small>
      )}
    </Card>
  );
}

function endingOf(run: RunState): string {
  const stopped = run.outcome?.result.stopped ?? 'aborted';
  if (stopped === 'aborted') return 'Stopped, keeping the best so far';
  return isFinished(run) ? ENDINGS[stopped] : 'Stopped among the folds';
}

function noteOn({ options, outcome, resumed }: RunState): string {
  const { backend = options.backend, seed = options.seed } = outcome?.result ?? {};
  const used = outcome?.result.adapter ?? adapter.value;
  return [
    backend &&
      (backend === 'gpu' && used ? `GPU backend, on ${adapterName(used)}.` : 'CPU backend.'),
    seed !== undefined && `Seed ${seed}.`,
    resumed && 'Resumed from a checkpoint.',
    'An individual is one candidate model, and a generation is one round of breeding them.',
  ]
    .filter(Boolean)
    .join(' ');
}

function statusOf(run: RunState): string {
  const fold = run.work?.fold;
  const place = fold === undefined ? '' : ` in fold ${fold + 1}`;
  return {
    idle: endingOf(run),
    running: `Training${place}`,
    pausing: 'Pausing',
    paused: `Paused${place}`,
    stopping: 'Stopping after this generation',
    'giving-up': 'Stopping',
  }[phase.value];
}

function Figures({
  run: { metric, options, outcome, snapshot, work, validates },
}: {
  run: RunState;
}): JSX.Element {
  const last = snapshot?.samples.at(-1);
  const { evaluations = 0, seconds } = work ?? {};
  return (
    <dl class="stats">
      <Stat
        lead
        label={`${objectiveName(metric)}, training`}
        value={figure(outcome?.result.fitness ?? last?.best)}
        note={
          describeMetric(metric).direction === 'minimise' ? 'Lower is better' : 'Higher is better'
        }
      />
      <Stat
        label="Generations"
        value={count(outcome?.result.generations ?? last?.generation ?? 0)}
        note={
          options.generations === undefined ? undefined : `Of ${count(options.generations)} at most`
        }
      />
      <Stat
        label="Individuals scored"
        value={count(evaluations)}
        note={seconds ? `In ${duration(seconds)}` : undefined}
      />
      <Stat
        label="Individuals per second"
        value={seconds && evaluations ? count(evaluations / seconds) : '–'}
        note={validates ? 'With set-up, polish and folds' : 'With set-up and polish'}
      />
    </dl>
  );
}

function Convergence({ run, samples }: { run: RunState; samples: TimedProgress[] }): JSX.Element {
  const name = objectiveName(run.metric);
  const along = (pick: (sample: TimedProgress) => number): PlotPoint[] =>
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

function Speed({ samples }: { samples: TimedProgress[] }): JSX.Element {
  const points: PlotPoint[] = [];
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

function generationAxis(samples: TimedProgress[]): PlotAxis {
  const min = samples[0].generation;
  const max = Math.max(min + 1, samples[samples.length - 1].generation);
  return { title: 'Generation', min, max, counts: true };
}
