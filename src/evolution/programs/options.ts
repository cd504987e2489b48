import * as v from 'valibot';
import type { Random } from '../../support/random.js';
import { callback, check, oneOf, satisfying, wholeNumber } from '../../support/schema.js';
import { refusal } from '../../support/errors.js';
import { isRecord } from '../support/tagged.js';
import type { DepthRange } from '../trees/genome.js';
import { MOST_DEFINITIONS } from '../trees/shape.js';

/** The types of its arguments are the program's business, and not TypeScript's. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Operation = (...values: any[]) => unknown;

/** A type is any name. A node can only stand where its own type is taken. */
interface Signature {
  /** The type of each argument, or how many there are, all of the program's type. */
  takes?: number | readonly string[];
  /** The type of the result. Default: the program's. */
  gives?: string;
}

/** A function that programs can call. */
export interface ProgramFunction extends Signature {
  /** Gets the arguments. If it declares one more parameter, that is the input of the program. */
  run: Operation;
  /** Each argument comes unevaluated, as a function that `run` may call as often as it likes. */
  lazy?: boolean;
}

/** A leaf of a program. */
interface ProgramTerminal<Input> {
  /** Default: the program's type. */
  gives?: string;
  /** Gets the input of the program. */
  run: (input: Input) => unknown;
}

/** Numbers that are drawn when their node is made, and then stay. */
export interface ProgramConstants {
  /** Draws one. */
  draw: (random: Random) => number;
  /** Default: a new draw. */
  mutate?: (constant: number, random: Random) => number;
}

/** A tree with arguments, `arg0` and so on, that evolves beside the main one. */
interface ProgramDefinition extends Signature {
  /** A function (ADF) evaluates each argument once, and a macro (ADM) at each read. Default `function`. */
  type?: 'function' | 'macro';
  /** The names that its body may hold, beside its arguments and the constants. Default: all. */
  uses?: readonly string[];
}

type Draws = ProgramConstants['draw'] | ProgramConstants;

/** What programs are made of, and how large they may be. */
export interface ProgramOptions<Input = unknown> {
  /** By name. A bare function takes as many arguments as it declares. */
  functions: Readonly<Record<string, Operation | ProgramFunction>>;
  /** By name: a fixed value, or a function of the program's input. */
  terminals?: Readonly<
    Record<
      string,
      number | string | boolean | ProgramTerminal<Input>['run'] | ProgramTerminal<Input>
    >
  >;
  /** How random constants of the program's type are drawn, or those of each type by its name. */
  constants?: Draws | Readonly<Record<string, Draws>>;
  /** Up to 8, by name. Each can call those before it. */
  definitions?: Readonly<Record<string, ProgramDefinition>>;
  /** The program's type. Default `value`. */
  gives?: string;
  /** The names that the main tree may hold, beside the constants. Default: all. */
  uses?: readonly string[];
  /** Of each tree, where a lone node has depth 1. Default 17. */
  maxDepth?: number;
  /** In all the trees of a program together. Default 256. */
  maxNodes?: number;
  /** The nodes that one run may visit through calls of definitions. Default: 16 times `maxNodes`. */
  maxSteps?: number;
  /** The depths of random trees. Default: 2 to 6. */
  startDepth?: DepthRange;
}

export const MOST_ARGUMENTS = 16;

const typeName = satisfying(
  'the name of a type',
  (value) => typeof value === 'string' && value !== '',
);
const names = v.optional(v.array(v.string()));
const depth = wholeNumber(1, 500);
const signature = {
  takes: v.optional(
    v.lazy((input) =>
      Array.isArray(input)
        ? v.pipe(
            v.array(typeName),
            v.maxLength(MOST_ARGUMENTS, `can hold at most ${MOST_ARGUMENTS}`),
          )
        : wholeNumber(0, MOST_ARGUMENTS),
    ),
  ),
  gives: v.optional(typeName),
};

function bareOr(bare: v.GenericSchema, entries: v.ObjectEntries): v.GenericSchema {
  return v.lazy((input) => (isRecord(input) ? v.strictObject(entries) : bare));
}

function byName(entry: v.GenericSchema): v.GenericSchema {
  return v.lazy((input) =>
    isRecord(input) ? v.record(v.string(), entry) : satisfying('an object of names', () => false),
  );
}

const draws = bareOr(callback(), { draw: callback(), mutate: v.optional(callback()) });
const leaf = satisfying('a number, text, a boolean, a function or { gives, run }', (value) =>
  ['number', 'string', 'boolean', 'function'].includes(typeof value),
);

const schema = v.strictObject({
  functions: byName(
    bareOr(callback(), { ...signature, run: callback(), lazy: v.optional(v.boolean()) }),
  ),
  terminals: v.optional(byName(bareOr(leaf, { gives: signature.gives, run: callback() }))),
  constants: v.optional(v.lazy((input) => (isDraws(input) ? draws : byName(draws)))),
  definitions: v.optional(
    byName(
      v.strictObject({ ...signature, type: v.optional(oneOf(['function', 'macro'])), uses: names }),
    ),
  ),
  gives: signature.gives,
  uses: names,
  maxDepth: v.optional(depth),
  maxNodes: v.optional(wholeNumber(1, 65_536)),
  maxSteps: v.optional(wholeNumber(1)),
  startDepth: v.optional(
    v.pipe(
      v.strictObject({ min: depth, max: depth }),
      v.check(({ min, max }) => min <= max, 'has its "min" above its "max"'),
    ),
  ),
});

export function checkProgramOptions<Input>(options: ProgramOptions<Input>): ProgramOptions<Input> {
  const { definitions } = check(schema, options) as ProgramOptions<Input>;
  if (Object.keys(definitions ?? {}).length > MOST_DEFINITIONS) {
    throw refusal('definitions', `can hold at most ${MOST_DEFINITIONS}`);
  }
  return { ...options, definitions };
}

/** Whether `constants` is for the program's type alone. */
export function isDraws(constants: unknown): constants is Draws {
  return !isRecord(constants) || 'draw' in constants;
}
