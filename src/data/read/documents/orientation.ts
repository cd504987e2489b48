import { quote } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import { nameKey } from '../../table/names.js';
import { type Cell, isBoolean, isMissing, parseNumber } from '../cells.js';
import type { ReadSettings } from '../settings.js';
import { type Document, type DocumentEntry, firstEntries, keyCell } from './document.js';

const TARGET_NAME = /^(?:label|class|target|expected|truth|verdict|outcome|y|ytrue)$/;
const FILE_NAME = /[/\\]|\w\.[a-z][a-z\d]{1,3}$/i;
const SAMPLE = 20;
/** A row often has this many fields, even in a file of fewer rows. */
const FEW_FIELDS = 5;

/**
 * Whether the entries of an object are the table's columns, as pandas writes them by default, or
 * its rows. The two have the same shape, so it goes by the keys, then the cells, then the size.
 */
export function holdsColumns(
  document: Document,
  outer: readonly DocumentEntry[],
  { name, notices }: ReadSettings,
): boolean {
  if (outer.length > LIMITS.columns || outer.some(({ kind }) => kind === 'cell')) return false;
  const inner = firstEntries(document, outer[0].at, LIMITS.columns + 1);
  if (inner.some(({ kind }) => kind !== 'cell')) return false;
  if (inner.length > LIMITS.columns) return true;

  const namesTarget = (entries: readonly DocumentEntry[]): boolean =>
    entries.some(({ key }) => TARGET_NAME.test(nameKey(String(key))));
  const namesFiles = (entries: readonly DocumentEntry[]): boolean =>
    entries.length > 0 && entries.every(({ key }) => FILE_NAME.test(String(key)));
  const counts = (entries: readonly DocumentEntry[]): boolean =>
    entries.every(({ key }) => typeof keyCell(key) === 'number');
  if (namesTarget(outer) !== namesTarget(inner)) return namesTarget(outer);
  if (namesFiles(outer) !== namesFiles(inner)) return namesFiles(inner);

  // The cells of a column are of one type, and those of a row need not be.
  const types = outer.slice(0, SAMPLE).map(({ at }) => typesWithin(document, at));
  const mixed = types.filter(({ size }) => size > 1).length;
  if (mixed > types.length / 2) return false;
  if (mixed === 0 && new Set(types.flatMap((each) => [...each])).size > 1) return true;

  // Keys that count are most likely those of rows. PHP's lists have them whatever they hold.
  const innerCounts = counts(inner) && !(document.keysLists && outer[0].kind === 'list');
  let columns = inner.length > Math.max(outer.length, FEW_FIELDS);
  if (innerCounts && counts(outer)) columns = inner.length >= outer.length;
  else if (innerCounts) columns ||= outer.length <= LIMITS.inputs;
  else if (counts(outer)) columns &&= inner.length > LIMITS.inputs;

  const [rows, others] = columns ? [inner, outer] : [outer, inner];
  const isClear = (columns ? innerCounts : counts(outer))
    ? rows.length >= others.length || others.length <= FEW_FIELDS
    : rows.length > Math.max(2 * others.length, FEW_FIELDS);
  if (!isClear) {
    notices.push(
      `${name} could be read either way round. Its keys such as ${quote(String(outer[0].key))} ` +
        `were taken for ${columns ? 'columns' : 'rows'}. A list of records leaves no doubt.`,
    );
  }
  return columns;
}

function typesWithin(document: Document, at: number): Set<string> {
  const cells = firstEntries(document, at, SAMPLE).flatMap((entry): Cell[] => {
    document.at = entry.at;
    return entry.kind === 'cell' ? [document.cell()] : [];
  });
  return new Set(cells.filter((cell) => !isMissing(String(cell))).map(typeOf));
}

function typeOf(cell: Cell): string {
  return Number.isNaN(parseNumber(cell, '.')) && !isBoolean(String(cell)) ? 'text' : 'number';
}
