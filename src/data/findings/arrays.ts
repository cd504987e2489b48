// Rows that come as arrays have not been through `selectData`, or not with `auto`.
import { quote } from '../../support/errors.js';
import { notice, type Notice } from '../../support/notices.js';
import { type Dataset, selectRows } from '../dataset.js';
import { inputValues } from '../preparation/statistics.js';
import type { Column } from '../table/table.js';
import type { Finding } from './finding.js';
import { type Answers, answersOf, whyCopy } from './label-copy.js';

const columnOf = (name: string, values: Float64Array): Column => ({
  name,
  kind: 'number',
  values,
  texts: [],
});

/** A warning for each input that gives the target away, unless `findings` name it. */
export function warningsAboutCopies(
  dataset: Dataset,
  columns: readonly string[],
  categorical: readonly boolean[],
  { target = 'expected', findings = [] }: { target?: string; findings?: readonly Finding[] },
): Notice[] {
  const answersFor = ({ expected }: Dataset): Answers =>
    answersOf(columnOf(target, expected), expected);
  const all = answersFor(dataset);
  // A sample rules nearly every input out.
  const sample = selectRows(dataset, all.sample);
  const some = answersFor(sample);
  return columns.flatMap((name, input) => {
    if (findings.some(({ kind, column }) => kind !== 'missing-code' && column === name)) return [];
    const columnIn = (rows: Dataset): Column => ({
      ...columnOf(name, inputValues(rows, input)),
      ...(categorical[input] && { category: {} }),
    });
    const reason = whyCopy(columnIn(sample), some) && whyCopy(columnIn(dataset), all);
    if (!reason) return [];
    const text = `The input ${quote(name)} ${reason.cause}. Training uses every input that it is given, so leave it out of the data.`;
    return notice('label-copy', text, name);
  });
}
