// The page that says whether rows have changed since training.
import { InputError } from '../../support/errors.js';
import type { Monitoring, Shift } from '../../training/monitor/result.js';
import {
  findingOf,
  monitoringFacts,
  SHIFT_HEADS,
  SHIFT_MEANING,
  shiftCells,
} from '../../wording/monitoring.js';
import { drawList } from './closing.js';
import { percent } from './format.js';
import { type Content, type Markup, markup, named, table } from './markup.js';
import { type DrawnReport, drawPage } from './page.js';

/** The inputs that are drawn, of those that lead the table. */
const MOST_DRAWN = 11;

type MonitoringSection = 'change' | 'shifts' | 'spread' | 'notices';

/** Draws what {@link monitorTable} found as HTML, under the `name` of the data and with its `notices`. */
export function drawMonitoring(
  monitoring: Monitoring,
  { name, notices = [] }: { name?: string; notices?: readonly string[] } = {},
): DrawnReport<MonitoringSection> {
  if (!monitoring?.inputs)
    throw new InputError('There is nothing to draw: give the result of monitorTable.');
  return drawPage('Monitoring report', name, [
    ['change', 'Have the rows changed?', drawChange(monitoring)],
    ['shifts', 'How far has each input moved?', drawShifts(monitoring)],
    ['spread', 'Where do the values lie?', drawSpreads(monitoring)],
    ['notices', 'Notices', drawList(notices, 'notices')],
  ]);
}

function drawChange(monitoring: Monitoring): Markup {
  const { changed, verdict, rows, inputs } = monitoring;
  const quiet = rows.training === undefined ? 'close' : 'better';
  const faults = inputs.flatMap(({ fault }) => fault?.message ?? []);
  return markup`<p class="verdict ${changed ? 'worse' : quiet}">${verdict}</p>
    ${drawList(faults, 'notices caution')}<p>${monitoringFacts(monitoring).join(' ')}</p>`;
}

function drawShifts({ inputs, score, rows }: Monitoring): Markup {
  const rowOf = (name: Content, shift: Shift): Content[] => {
    const cells = shiftCells(shift).map(
      (cell, at) => cell && markup`<span class="label">${SHIFT_HEADS[at]}</span>${cell}`,
    );
    return [name, ...cells.slice(0, -1), badgeOf(shift)];
  };
  const body = [
    ...inputs.map((input) => rowOf(named(input.column), input)),
    rowOf('The score', score),
  ];
  return markup`${table('shifts', ['Input', ...SHIFT_HEADS], body)}
    ${rows.training !== undefined && markup`<p class="note">${SHIFT_MEANING}</p>`}`;
}

function badgeOf(shift: Shift): Content {
  const finding = findingOf(shift);
  return (
    finding && markup`<span class="badge ${shift.changed ? 'worse' : 'close'}">${finding}</span>`
  );
}

function drawSpreads({ inputs, score }: Monitoring): Markup | undefined {
  if (!score.bins) return undefined;
  const drawn = inputs.slice(0, MOST_DRAWN).map((input) => drawSpread(named(input.column), input));
  const which =
    inputs.length > MOST_DRAWN && `These are the first ${MOST_DRAWN} inputs of the table.`;
  return markup`<p>Each pair of bars is the share of the rows in one bin: thin and grey in training,
    and thick now, with its figure. ${which}</p>
    <div class="inputs spreads">${drawn}${drawSpread('The score', score)}</div>`;
}

function drawSpread(name: Content, shift: Shift): Markup {
  const { bins = [] } = shift;
  const most = Math.max(...bins.flatMap(({ training, now }) => [training, now]));
  const bar = (kind: string, share: number, top: number, height: number): Markup =>
    markup`<rect class="${kind}" y="${top}" height="${height}" width="${((100 * share) / most).toFixed(1)}%"/>`;
  const rows = bins.map(
    ({ label, training, now }) =>
      markup`<tr><th scope="row"><bdi>${label}</bdi></th>
        <td><svg width="100%" height="12" role="img" aria-label="${percent(training)} in training">${bar('then', training, 0, 3)}${bar('now', now, 4, 8)}</svg></td>
        <td>${percent(now)}</td></tr>`,
  );
  return markup`<figure><figcaption>${name} ${badgeOf(shift)}</figcaption><table><tbody>${rows}</tbody></table></figure>`;
}
