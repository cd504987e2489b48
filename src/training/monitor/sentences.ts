// The library's words for what monitoring finds.
import { counted, formatCount, listOf, quote } from '../../support/errors.js';
import { percentOf } from '../../support/decimals.js';
import type { Fault } from './faults.js';
import type { Bins } from './histogram.js';
import type { InputShift, Monitoring } from './result.js';

/** The verdict names no more inputs than this. */
const NAMED = 3;
/** With fewer on either side, a shift of one standard deviation is often missed. */
const FEW_ROWS = 50;

/** `nameOf` words one of the input's values. */
export function faultMessage(
  column: string,
  { kind, rows, value = NaN }: Fault,
  all: number,
  { range }: Bins,
  nameOf: (value: number) => string,
): string {
  const where =
    rows === all && all > 1
      ? `all ${counted(all, 'row')}`
      : `${kind === 'constant' || kind === 'new-code' ? 'at least ' : ''}${formatCount(rows)} of ${counted(all, 'row')}`;
  const usual = range && `${range[0]} to ${range[1]}`;
  const times = formatCount(Math.round(Math.max(value, 1 / value)));
  const how: Record<Fault['kind'], string> = {
    empty: `is empty in ${where}`,
    constant: `is constant: it is ${nameOf(value)} in ${where}`,
    unit: `seems to be in another unit: its values are about ${times} times ${value > 1 ? 'larger' : 'smaller'} than in training, where they ran from ${usual}`,
    'new-code': `has a new code: it is ${nameOf(value)} in ${where}, where training ran from ${usual}`,
    'out-of-range': `is far out of range in ${where}, where training ran from ${usual}`,
    'new-categories': `has new categories in ${where}`,
  };
  return `The input ${quote(column)} ${how[kind]}.`;
}

const FAULTS: Record<Fault['kind'], string> = {
  empty: 'is empty',
  constant: 'is constant',
  unit: 'seems to be in another unit',
  'new-code': 'has a new code',
  'out-of-range': 'is far out of range',
  'new-categories': 'has new categories',
};

export function verdictOf({ rows, inputs, score, flagged }: Omit<Monitoring, 'verdict'>): string {
  const these = counted(rows.now, 'row');
  const changed = inputs.filter((input) => input.changed);
  const doubtful = inputs.filter(({ fault }) => fault);
  const causes =
    changed.length === 0 && score.changed ? ['the score has shifted'] : clausesOf(changed);
  const shares = flagged?.changed && [flagged.now, flagged.training ?? NaN].map(percentOf);
  const flags = shares && `the model flags ${shares[0]}, against ${shares[1]} in training`;
  const found = [listOf(causes), flags].filter(Boolean);
  if (found.length > 0) return `The rows have changed: ${found.join(', and ')}.`;
  if (rows.training !== undefined) {
    const doubt =
      Math.min(rows.now, rows.training) < FEW_ROWS ? ', but few rows show only a large one' : '';
    return `There is no sign of a change since training in ${these}${doubt}.`;
  }
  return doubtful.length > 0
    ? `In ${these}, ${listOf(clausesOf(doubtful))}, but without a profile it is unknown whether that is new.`
    : `No input is plainly broken in ${these}, but without a profile a shift cannot be seen.`;
}

function clausesOf(inputs: readonly InputShift[]): string[] {
  const named = inputs
    .slice(0, NAMED)
    .map(({ column, fault }) => `${quote(column)} ${fault ? FAULTS[fault.kind] : 'has shifted'}`);
  const more = inputs.length - named.length;
  return more > 0
    ? [...named, `${counted(more, 'more input')} ${more > 1 ? 'differ' : 'differs'}`]
    : named;
}

/** A name for each bin of the index, in its order. */
export function binLabels(
  { values, cuts }: Bins,
  isCategory: boolean,
  nameOf: (value: number) => string,
): string[] {
  const stretches = [...cuts, Infinity].map((cut, at) => {
    if (at === 0) return cut < Infinity ? `below ${cut}` : 'any value';
    return cut < Infinity ? `${cuts[at - 1]} to ${cut}` : `${cuts[at - 1]} or more`;
  });
  return [...values.map(nameOf), ...(isCategory ? ['rare', 'new'] : stretches), 'missing'];
}
