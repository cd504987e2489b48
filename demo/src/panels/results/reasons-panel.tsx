import type { JSX } from 'preact';
import { count } from '../../../../src/wording/numbers.js';
import { Notices } from '../../controls/layout.js';
import { flagsFrom, reasons } from '../../state/rows.js';
import { figure, shortCell, signed } from '../../text/format.js';
import type { Reasons, RowsView } from '../../worker/scored-rows.js';

/** The inputs with smaller parts are shown as one. */
const MOST_PARTS = 9;

export function ReasonsPanel({ view }: { view: RowsView }): JSX.Element {
  const { value, problem } = reasons.value;
  return (
    <div class="reasons" role="group" aria-label="Reasons">
      {problem && <Notices notices={[problem]} />}
      {value && (
        <>
          <h3 aria-live="polite">
            Reasons for {view.unit} {count(value.place)}
          </h3>
          {/* The table cuts long ids short. */}
          {value.keys.map((key, at) => (
            <p key={at} class="muted row-name">
              <bdi>{key}</bdi>
            </p>
          ))}
          {Number.isNaN(value.score) ? (
            <p class="muted">
              {view.byQuery && value.parts.every(({ cell }) => !cell)
                ? 'No run retrieved it'
                : 'It has a missing cell'}
              , so it has no score.
            </p>
          ) : (
            <Parts of={value} />
          )}
        </>
      )}
    </div>
  );
}

function Parts({ of: { base, score, parts } }: { of: Reasons }): JSX.Element {
  const sorted = parts.toSorted((a, b) => Math.abs(b.part) - Math.abs(a.part));
  const rest = sorted.length > MOST_PARTS ? sorted.splice(MOST_PARTS - 1) : [];
  const others = {
    column: `${rest.length} others`,
    part: rest.reduce((total, { part }) => total + part, 0),
  };
  const shown: Reasons['parts'] = rest.length > 0 ? [...sorted, others] : sorted;
  const [below, above] = [-1, 1].map((sign) =>
    Math.max(0, ...shown.map(({ part }) => sign * part)),
  );
  const from = flagsFrom.value;
  const along = (size: number): string => `${(100 * size) / (below + above || 1)}%`;
  const total = (name: string, value: number): JSX.Element => (
    <tr class="total">
      <th scope="row" colSpan={2}>
        {name}
      </th>
      <td>{figure(value)}</td>
    </tr>
  );
  return (
    <>
      <table>
        <tbody>
          {total('A typical row scores', base)}
          {shown.map(({ column, cell, part }) => (
            <tr key={column}>
              <th scope="row" title={column}>
                <span>
                  <bdi>{column}</bdi>{' '}
                  {cell !== undefined && (
                    <small>{cell === '' ? 'is missing' : `= ${shortCell(cell)}`}</small>
                  )}
                </span>
              </th>
              <td class="part">
                <span
                  class={part < 0 ? 'lowers' : 'raises'}
                  style={{
                    marginLeft: along(below + Math.min(part, 0)),
                    width: along(Math.abs(part)),
                  }}
                />
              </td>
              <td>{part === 0 ? '0' : signed(part)}</td>
            </tr>
          ))}
          {total('This row scores', score)}
          {from !== undefined &&
            total(`${score >= from ? 'Flagged' : 'Not flagged'}: the threshold is`, from)}
        </tbody>
      </table>
      <small>Each figure is how far that input moved the score: its Shapley value.</small>
    </>
  );
}
