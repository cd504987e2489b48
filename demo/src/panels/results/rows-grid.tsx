import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { capitalised } from '../../../../src/wording/messages.js';
import { count } from '../../../../src/wording/numbers.js';
import { first, flagsFrom, picked, ROWS_IN_SIGHT } from '../../state/rows.js';
import { figure, probability, signed } from '../../text/format.js';
import type { RowPage, RowsView, ScoredRow } from '../../worker/scored-rows.js';

/** As in the style sheet. */
const ROW_PIXELS = 32;
/** Browsers cap an element's height, so past this a pixel of scrolling covers more of the list. */
const MOST_PIXELS = 4_000_000;

const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -ROWS_IN_SIGHT,
  PageDown: ROWS_IN_SIGHT,
  Home: -Infinity,
  End: Infinity,
};

interface GridColumn {
  head: string;
  look?: 'text' | 'text row-id';
  of: (row: ScoredRow) => string | JSX.Element;
}

/** A table that stays in place while an empty block scrolls under it, so its cost does not grow with the rows. */
export function RowsGrid({ view, page }: { view: RowsView; page: RowPage }): JSX.Element {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const hidden = Math.max(0, page.total - ROWS_IN_SIGHT);
  const travel = Math.min(hidden * ROW_PIXELS, MOST_PIXELS);
  const firstAt = (top: number): number =>
    Math.min(hidden, Math.round((top / (travel || 1)) * hidden));
  const from = first.value;
  useLayoutEffect(() => {
    const box = scroller.current;
    if (box && firstAt(box.scrollTop) !== from) box.scrollTop = (from / (hidden || 1)) * travel;
  });
  const move = (event: KeyboardEvent): void => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(picked.value + STEPS[event.key], page.total - 1));
    batch(() => {
      picked.value = next;
      first.value = Math.min(next, Math.max(first.value, next - ROWS_IN_SIGHT + 1));
    });
  };
  const cells = cellsOf(view, flagsFrom.value);
  const isInSight = picked.value >= page.first && picked.value < page.first + page.rows.length;
  return (
    <div
      ref={scroller}
      class="rows"
      role="grid"
      aria-label="Scored rows"
      aria-rowcount={page.total + 1}
      aria-activedescendant={isInSight ? `${id}-${picked.value}` : undefined}
      tabIndex={0}
      onKeyDown={move}
      onScroll={({ currentTarget }) => (first.value = firstAt(currentTarget.scrollTop))}
    >
      <table role="presentation">
        <thead>
          <tr role="row" aria-rowindex={1}>
            {cells.map(({ head, look }, at) => (
              <th key={at} role="columnheader" title={head} class={look}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {page.rows.map((row, offset) => {
            const at = page.first + offset;
            return (
              <tr
                key={offset}
                id={`${id}-${at}`}
                role="row"
                aria-rowindex={at + 2}
                aria-selected={at === picked.value}
                onClick={() => (picked.value = at)}
              >
                {cells.map(({ of, look }, column) => (
                  <td key={column} role="gridcell" class={look}>
                    {of(row)}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      <div style={{ height: `${travel}px` }} />
    </div>
  );
}

function cellsOf(
  { unit, keys, calibrated, target }: RowsView,
  threshold: number | undefined,
): GridColumn[] {
  const cells: (GridColumn | false)[] = [
    { head: capitalised(unit), of: ({ place }) => count(place) },
    ...keys.map((name, at): GridColumn => ({
      head: name || 'Key',
      look: 'text row-id',
      of: (row) => <bdi title={row.keys[at]}>{row.keys[at]}</bdi>,
    })),
    { head: 'Score', of: ({ score }) => figure(score) },
    calibrated && { head: 'Probability', of: (row) => probability(row.probability) },
    target === 'grades' && {
      head: 'Grade',
      of: (row) => (Number.isNaN(row.target) ? '–' : String(row.target)),
    },
    target === 'numbers' && { head: 'Target', of: (row) => figure(row.target) },
    target === 'numbers' && { head: 'Error', of: (row) => signed(row.score - row.target) },
    threshold !== undefined && {
      head: 'Outcome',
      look: 'text',
      of: (row) => (
        <Outcome
          score={row.score}
          threshold={threshold}
          target={target === 'classes' ? row.target : NaN}
        />
      ),
    },
  ];
  return cells.filter((cell) => cell !== false);
}

function Outcome({
  score,
  threshold,
  target,
}: Record<'score' | 'threshold' | 'target', number>): JSX.Element {
  if (Number.isNaN(score)) return <span>No score</span>;
  const isFlagged = score >= threshold;
  if (Number.isNaN(target)) return <span>{isFlagged ? 'Flagged' : 'Not flagged'}</span>;
  const words = isFlagged ? ['False alarm', 'Caught'] : ['Rightly passed', 'Missed'];
  return <span class={isFlagged === (target === 1) ? undefined : 'mistake'}>{words[target]}</span>;
}
