import { quote } from '../../support/errors.js';
import { including, type Phrase, phrase, setting } from '../../support/phrases.js';
import type { Column, Table } from '../table/table.js';
import { type Finding, referenceTo, type Suspicion } from './finding.js';

/** Why a column should be no input. */
export interface Reason {
  readonly kind: Finding['kind'];
  /** Goes on from the column's name: "looks like fold numbers". */
  readonly cause: string;
  readonly sure: boolean;
  /** A sentence on the column's better use. */
  readonly hint?: Phrase;
}

export function leaveOut(table: Table, column: Column, reason: Reason): Suspicion {
  const { kind, cause, sure, hint } = reason;
  const name = quote(column.name);
  const fix = { ignore: [referenceTo(table, column)] };
  const more = hint ? phrase` ${hint}` : '';
  const report = phrase`Left out the column ${name}: it ${cause}. To keep it, ${including(column.name)}.${more}`;
  return {
    kind,
    column,
    warning: phrase`The input ${name} ${cause}. To leave it out, ${setting(fix)}.${more}`,
    fix,
    action: sure ? { options: fix, report } : undefined,
  };
}
