import type { JSX } from 'preact';
import type { Metric } from 'wowa-gpu';
import { Plot } from '../charts/plot.js';
import { Select } from '../controls/fields.js';
import { Card, Notices, Stat } from '../controls/layout.js';
import { chosenRows, held, report, type RowSet, rowSets } from '../state/model.js';
import { counted, figure, objectiveName } from '../text/format.js';
import type { Point } from '../worker/models.js';
import { RankingCharts } from './ranking-charts.js';

const METRICS: Metric[] = ['auc', 'average-precision', 'distance'];

const ROWS: Record<RowSet['kind'], { name: string; caveat: string }> = {
  training: {
    name: 'training rows',
    caveat: ' that the model was trained on, which flatters it. Folds give held-out results.',
  },
  'held-out': {
    name: 'held-out rows',
    caveat: ", scored by that fold's own model, which never saw them.",
  },
  unknown: { name: 'all rows', caveat: '. They are held out only if the model never saw them.' },
};

export function ReportCard(): JSX.Element {
  const { value, problem, pending } = report.value;
  const shown = value?.of === held.value ? value : undefined;
  const rows = shown && ROWS[shown.kind];
  const sets = rowSets.value;
  return (
    <Card
      title={rows ? `Performance on ${rows.name}` : 'Performance'}
      note={pending ? 'Scoring the rows…' : shown && `${counted(shown.rows, 'row')}${rows?.caveat}`}
      actions={
        sets.length > 1 && (
          <Select
            label="Rows"
            value={chosenRows.value}
            options={sets.map(({ label }, at) => [at, label])}
            onChange={(at) => (chosenRows.value = at)}
          />
        )
      }
    >
      {problem && (
        <Notices notices={[`This model cannot be measured on the open file. ${problem}`]} />
      )}
      {shown && rows && (
        <>
          <Notices notices={shown.notices ?? []} />
          <dl class="stats">
            {METRICS.filter((metric) => shown.model[metric] !== undefined).map((metric) => (
              <Stat
                key={metric}
                label={objectiveName(metric)}
                value={figure(shown.model[metric])}
                note={`Plain mean: ${figure(shown.plainMean[metric])}`}
              />
            ))}
          </dl>
          {shown.ranking && <RankingCharts ranking={shown.ranking} rows={rows.name} />}
          {shown.dots && <Scatter dots={shown.dots} all={shown.rows} rows={rows.name} />}
        </>
      )}
    </Card>
  );
}

function Scatter({ dots, all, rows }: { dots: Point[]; all: number; rows: string }): JSX.Element {
  const targets = dots.map(({ x }) => x);
  const exact = [Math.min(...targets), Math.max(...targets)].map((x) => ({ x, y: x }));
  const name = dots.length < all ? `A sample of ${counted(dots.length, 'row')}` : 'Each row';
  return (
    <Plot
      title="Predicted against expected"
      label={`Predicted against expected, on ${rows}`}
      x={{ title: 'Expected' }}
      y={{ title: 'Predicted' }}
      series={[
        { name, points: dots, colour: 'accent', look: 'dots' },
        { name: 'Exact', points: exact, colour: 'faint', look: 'dashed' },
      ]}
    />
  );
}
