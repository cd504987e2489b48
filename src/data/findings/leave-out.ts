import { quote } from '../../support/errors.js';
import type { Column, Table } from '../table/table.js';
import { type Finding, referenceTo, setting, type Suspicion } from './finding.js';

/** Why a column should be no input. */
export interface Reason {
  readonly kind: Finding['kind'];
  /** Goes on from the column's name: "looks like fold numbers". */
  readonly cause: string;
  readonly sure: boolean;
  /** A sentence on the column's better use. */
  readonly hint?: string;
}

export function leaveOut(table: Table, column: Column, reason: Reason): Suspicion {
  const { kind, cause, sure, hint } = reason;
  const name = quote(column.name);
  const ignore = referenceTo(table, column);
  const fix = { ignore: [ignore] };
  const more = hint ? ` ${hint}` : '';
  const report = `Left out the column ${name}: it ${cause}. To keep it, name the inputs with the option "columns".${more}`;
  return {
    kind,
    column,
    warning: `The input ${name} ${cause}. To leave it out, ${setting({ ignore })}.${more}`,
    fix,
    action: sure ? { options: fix, report } : undefined,
  };
}
