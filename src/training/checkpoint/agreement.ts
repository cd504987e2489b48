// Whether a call may go on from a checkpoint.
import { counted, InputError, refusal } from '../../support/errors.js';
import { pack } from '../../support/pack.js';
import { option, phrase } from '../../support/phrases.js';
import { choiceOf } from '../../support/schema.js';
import { pathOfCode } from './code.js';
import { liveOptions, type PortableOptions } from './portable.js';
import type { Checkpoint } from './file.js';

type SavedRows = NonNullable<Checkpoint['data']>;

/** Limits that a resumed run may raise. */
const BUDGETS = ['generations', 'evaluations'];

/** The options that were given to training, over those of the checkpoint. */
export function inheritOptions(saved: Checkpoint, options: object, takesFolds: boolean): object {
  if (!saved.data) throw new InputError('The checkpoint is from optimise, and not from train.');
  const given = definedIn(options);
  const leftOut = takesFolds ? [] : ['folds'];
  // Another kind of model is to be refused as that, and not for an option that only WOWA has.
  const { kind = given.model, interpolation } = Object(given.model) as Record<string, unknown>;
  if (interpolation || (kind && !choiceOf(['wowa'], kind))) leftOut.push('interpolation');
  return { ...liveOptions(savedOptions(saved, [...Object.keys(given), ...leftOut])), ...given };
}

export function definedIn(options: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The options that a checkpoint has to supply. */
export function savedOptions({ options }: Checkpoint, leftOut: readonly string[]): PortableOptions {
  const inherited = Object.fromEntries(
    Object.entries(options).filter(([key]) => !leftOut.includes(key)),
  );
  const code = pathOfCode(inherited);
  if (code === undefined) return inherited;
  throw new InputError(
    phrase`A checkpoint cannot hold the function in "${code}".
      To resume, give ${option(code.split('.')[0])} again.`,
  );
}

export function checkData(saved: SavedRows, data: SavedRows): void {
  if (saved.digest === data.digest) return;
  const [was, is] = [saved, data].map(
    ({ rows, inputs }) => `${counted(rows, 'row')} of ${counted(inputs, 'input')}`,
  );
  const difference = was === is ? `${was} with other values` : `${was}, where this has ${is}`;
  throw new InputError(`The checkpoint is for other data: ${difference}.`);
}

/** Only what was `given` can conflict: an option that is newer than the checkpoint takes its default. */
export function checkOptions(
  saved: PortableOptions,
  options: PortableOptions,
  given: object,
): void {
  // WOWA is stored as no model at all.
  const before: PortableOptions = { model: 'wowa', ...saved };
  for (const [key, is] of Object.entries({ model: 'wowa', ...options })) {
    const was = before[key];
    if (Reflect.get(given, key) === undefined || agrees(key, was, is)) continue;
    const held = was === undefined ? 'was made without it' : `has ${show(was)}`;
    const raisable = BUDGETS.includes(key) && was !== undefined;
    const way = raisable ? 'It can only be raised' : 'Leave it out to resume';
    throw refusal(key, `is ${show(is)}, but the checkpoint ${held}. ${way}`);
  }
}

function agrees(key: string, was: unknown, is: unknown): boolean {
  // A run whose GPU has gone for good must be able to finish without it.
  if (key === 'backend') return true;
  // It is chosen after the search.
  if (key === 'threshold') return true;
  if (BUDGETS.includes(key)) return Number(is) >= Number(was);
  if (key === 'seed') return String(is) === String(was);
  if (key === 'folds' && was === undefined) return true;
  const [before, now] = [pack(was), pack(is)];
  return before.length === now.length && before.every((byte, at) => byte === now[at]);
}

function show(value: unknown): string {
  const text = JSON.stringify(value, (_, inner) => (ArrayBuffer.isView(inner) ? '...' : inner));
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
