import type { JSX } from 'preact';
import type { Objective } from 'wowa-gpu';
import { count, counted } from '../../../../src/wording/numbers.js';
import { type PlotAxis, Plot } from '../../charts/plot.js';
import { Select } from '../../controls/fields.js';
import { Card } from '../../controls/layout.js';
import { held } from '../../state/model.js';
import { pickFromFront } from '../../state/run.js';
import { figure, objectiveName } from '../../text/format.js';
import type { RunResult } from '../../worker/trainer.js';

export function FrontCard({ front }: { front: NonNullable<RunResult['front']> }): JSX.Element {
  const [first, second] = Object.keys(front[0].fitness) as Objective[];
  const points = front.map(({ fitness }) => ({
    x: fitness[second] ?? NaN,
    y: fitness[first] ?? NaN,
  }));
  const chosen = held.value?.member ?? 0;
  const axis = (name: Objective): PlotAxis => ({
    title: objectiveName(name),
    counts: name === 'size',
  });
  const reading = (name: Objective, value: number): string =>
    `${objectiveName(name)} ${(name === 'size' ? count : figure)(value)}`;
  return (
    <Card
      title="Trade-offs"
      note={`${counted(front.length, 'model')} that no other beats in both objectives, on the training rows: the Pareto front.`}
      actions={
        <Select
          label="Model in use"
          value={chosen}
          options={points.map(({ x, y }, at) => [
            at,
            `${reading(first, y)}, ${reading(second, x)}`,
          ])}
          onChange={(at) => pickFromFront(at)}
        />
      }
    >
      <Plot
        title="Pareto front"
        label={`The Pareto front of ${objectiveName(first)} against ${objectiveName(second)}`}
        x={axis(second)}
        y={axis(first)}
        series={[
          { name: 'Model', legend: null, points, colour: 'accent', look: 'points' },
          { name: 'In use', points: [points[chosen]], colour: 'ink', look: 'marker' },
        ]}
        onPick={(series, at) => series.points === points && pickFromFront(at)}
      />
    </Card>
  );
}
