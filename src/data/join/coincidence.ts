// An input that ranks the rows holds 1 to n, and so matches any ids that do. The target tells the two
// apart, since scores follow it only under the right pairing.
import { CLEAR, evidenceOf } from '../findings/relation.js';
import { sampleLabelled } from '../findings/sample.js';
import { nameKey } from '../table/names.js';
import { cellText, type Column, type Table } from '../table/table.js';
import type { Pairing } from './pairing.js';

const MOST_INPUTS = 16;

/** Whether a key of plain numbers is rather an input of a file that goes row for row with `target`. */
export function isCoincidence(
  table: Table,
  target: Column,
  { ours, theirs, partners }: Pairing,
): boolean {
  const doubted = ours.find(
    ({ column }, at) =>
      column.kind === 'number' &&
      (!table.header || nameKey(column.name) !== nameKey(theirs[at].column.name)),
  )?.column;
  if (!doubted || table.rows !== partners.length) return false;
  const first = cellText(target, 0);
  const inPlace =
    target.kind === 'text'
      ? target.values.map((_, row) => Number(cellText(target, row) === first))
      : target.values;
  const joined = new Float64Array(table.rows).fill(NaN);
  partners.forEach((row, from) => row >= 0 && (joined[row] = inPlace[from]));
  const numbers = table.columns.filter(({ kind }) => kind === 'number');
  const [byPosition, byKey] = [inPlace, joined].map((values) => {
    const answers = { values, sample: sampleLabelled(values) };
    const each = numbers
      .slice(0, MOST_INPUTS)
      .map((input) => evidenceOf(input.values, answers) || 0);
    return Math.max(...each);
  });
  // Ids mostly stand before the inputs, so there it takes clear evidence to overrule them.
  return byPosition > byKey && (numbers[0] !== doubted || byPosition > CLEAR);
}
