import type { ComponentChildren, JSX } from 'preact';
import { Bars } from '../../charts/bars.js';
import { Plot } from '../../charts/plot.js';
import { Card } from '../../controls/layout.js';
import type { ModelView } from '../../worker/models.js';

const DIAGONAL = [0, 1].map((x) => ({ x, y: x }));

interface Props {
  model: ModelView;
  note?: string;
  actions?: ComponentChildren;
}

/** A model without its figures: one that is still evolving, or that the open file cannot measure. */
export function ModelCard({ model, ...card }: Props): JSX.Element {
  return (
    <Card title="Model" {...card}>
      {model.weights && <Weights {...model.weights} />}
      {model.weights && (
        <p class="muted">
          The model sorts each row’s values, and the weights of the ranks say how much each place
          counts. The quantifier is their running total: above the diagonal one high input is
          enough, and below it several must agree.
        </p>
      )}
      {model.text && <pre class="block formula">{model.text}</pre>}
      {model.terms && (
        <details>
          <summary>What each term does</summary>
          {model.terms.map(({ name, line }) => (
            <p key={name} class="muted row-name">
              <bdi>{name}</bdi>: {line}
            </p>
          ))}
        </details>
      )}
      {model.remarks.length > 0 && <p class="muted">{model.remarks.join(' ')}</p>}
    </Card>
  );
}

function Weights({ names, p, w, quantifier }: NonNullable<ModelView['weights']>): JSX.Element {
  const ranks = w.map((_, at) =>
    at === 0 ? 'Highest' : at === w.length - 1 ? 'Lowest' : `${at + 1}`,
  );
  return (
    <div class="charts three">
      <Bars
        title={
          <>
            Weight of each input, <var>p</var>
          </>
        }
        label="Weights by input"
        names={names}
        weights={p}
      />
      <Bars
        title={
          <>
            Weight of each rank, <var>w</var>
          </>
        }
        label="Weights by rank"
        names={ranks}
        weights={w}
      />
      <Plot
        title="Quantifier"
        label="The quantifier's curve, beside the diagonal of a weighted mean"
        x={{ title: 'Share of p, highest scores first', min: 0, max: 1 }}
        y={{ title: 'Share of the result', min: 0, max: 1 }}
        series={[
          { name: 'Quantifier', legend: null, points: quantifier, colour: 'accent', look: 'line' },
          { name: 'Weighted mean', points: DIAGONAL, colour: 'faint', look: 'dashed' },
        ]}
      />
    </div>
  );
}
