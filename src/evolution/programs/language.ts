import { quote, refusal } from '../../support/errors.js';
import { CONSTANT, FIRST_ARGUMENT, FIRST_CALL, type TreeShape } from '../trees/shape.js';
import {
  isDraws,
  MOST_ARGUMENTS,
  type Operation,
  type ProgramConstants,
  type ProgramFunction,
  type ProgramOptions,
} from './options.js';

export const FIRST_PRIMITIVE = FIRST_ARGUMENT + MOST_ARGUMENTS;

/** A function or a terminal. */
export interface Primitive {
  readonly run: Operation;
  readonly lazy: boolean;
  /** Whether the input follows a function's arguments. A terminal always gets it. */
  readonly readsInput: boolean;
}

/** The options of a program, as numbered symbols and types. */
export interface Language {
  readonly shape: TreeShape;
  readonly maxSteps: number;
  readonly typeNames: readonly string[];
  /** By symbol. */
  readonly names: readonly string[];
  readonly takes: readonly (readonly number[])[];
  /** From {@link FIRST_PRIMITIVE} on. */
  readonly primitives: readonly Primitive[];
  /** By type. */
  readonly constants: readonly (ProgramConstants | undefined)[];
  /** For each tree, the main one last: the type that it gives. */
  readonly rootTypes: readonly number[];
  /** For each tree: the symbols that it may hold, and the type that each gives there. */
  readonly scopes: readonly ReadonlyMap<number, number>[];
}

/** A named symbol, and where the user wrote it. */
interface Entry {
  readonly key: string;
  readonly name: string;
  readonly symbol: number;
  readonly takes: number[];
  readonly gives: number;
}

export function languageOf<Input>(options: ProgramOptions<Input>): Language {
  const {
    gives: usual = 'value',
    maxNodes = 256,
    maxDepth = 17,
    maxSteps = 16 * maxNodes,
  } = options;
  const typeNames = [usual];
  const typeOf = (name = usual): number =>
    typeNames.includes(name) ? typeNames.indexOf(name) : typeNames.push(name) - 1;
  const entryOf = (
    key: string,
    name: string,
    symbol: number,
    { takes = 0, gives }: Partial<ProgramFunction>,
  ): Entry => ({
    key: `${key}.${name}`,
    name,
    symbol,
    takes:
      typeof takes === 'number'
        ? Array.from({ length: takes }, () => 0)
        : takes.map((type) => typeOf(type)),
    gives: typeOf(gives),
  });

  const listed = listPrimitives(options);
  const primitives = listed.map(([key, name, given], at) =>
    entryOf(key, name, FIRST_PRIMITIVE + at, given),
  );
  const definitions = Object.entries(options.definitions ?? {});
  const calls = definitions.map(([name, given], at) =>
    entryOf('definitions', name, FIRST_CALL + at, given),
  );
  const drawn = new Map(
    listConstants(options, usual).map(([type, draws]) => [typeOf(type), draws]),
  );
  const entries = [...primitives, ...calls];
  checkNames(entries);
  checkSupply(entries, new Set(drawn.keys()), typeNames);

  const names = Array.from({ length: FIRST_PRIMITIVE }, (_, symbol) =>
    symbol < FIRST_ARGUMENT ? '' : `arg${symbol - FIRST_ARGUMENT}`,
  );
  const takes = names.map((): number[] => []);
  for (const entry of entries)
    [names[entry.symbol], takes[entry.symbol]] = [entry.name, entry.takes];
  const scopes = calls.map((call, tree) =>
    scopeOf(
      [...primitives, ...calls.slice(0, tree)],
      call.takes,
      definitions[tree][1].uses,
      `${call.key}.uses`,
    ),
  );
  return {
    shape: {
      definitions: definitions.map(([, { type = 'function' }], at) => ({
        type,
        arity: calls[at].takes.length,
      })),
      arities: Uint8Array.from(takes, ({ length }) => length),
      maxNodes,
      maxDepth,
    },
    maxSteps,
    typeNames,
    names,
    takes,
    primitives: listed.map(([, , { run, lazy = false }], at) => ({
      run,
      lazy,
      readsInput: run.length > primitives[at].takes.length,
    })),
    constants: typeNames.map((_, type) => drawn.get(type)),
    rootTypes: [...calls.map(({ gives }) => gives), 0],
    scopes: [...scopes, scopeOf(entries, [], options.uses, 'uses')],
  };
}

/** Whether `symbol` can stand in this tree where `type` is taken. */
export function allows(language: Language, tree: number, symbol: number, type: number): boolean {
  if (symbol === CONSTANT) return language.constants[type] !== undefined;
  return language.scopes[tree].get(symbol) === type;
}

/** The functions and then the terminals, in the long form, each after its option and its name. */
function listPrimitives<Input>({
  functions,
  terminals = {},
}: ProgramOptions<Input>): [string, string, ProgramFunction][] {
  const listed: [string, string, ProgramFunction][] = [];
  for (const [name, given] of Object.entries(functions)) {
    const long = typeof given === 'function' ? { run: given } : given;
    const { takes = long.run.length } = long;
    const arity = typeof takes === 'number' ? takes : takes.length;
    if (arity < 1 || arity > MOST_ARGUMENTS) {
      throw refusal(
        `functions.${name}`,
        `must take 1 to ${MOST_ARGUMENTS} arguments: give its "takes", or make it a terminal`,
      );
    }
    if (long.run.length > arity + 1) {
      throw refusal(
        `functions.${name}.run`,
        'declares more parameters than its arguments and the input',
      );
    }
    listed.push(['functions', name, { ...long, takes }]);
  }
  for (const [name, given] of Object.entries(terminals)) {
    const run = typeof given === 'function' ? given : () => given;
    listed.push(['terminals', name, typeof given === 'object' ? given : { run }]);
  }
  return listed;
}

function listConstants<Input>(
  { constants = {} }: ProgramOptions<Input>,
  usual: string,
): [string, ProgramConstants][] {
  return Object.entries(isDraws(constants) ? { [usual]: constants } : constants).map(
    ([type, draws]) => [type, typeof draws === 'function' ? { draw: draws } : draws],
  );
}

/** A name has to read back as itself. */
function checkNames(entries: readonly Entry[]): void {
  const seen = new Map<string, string>();
  for (const { key, name } of entries) {
    if (/[\s();]|^arg\d+$/.test(name) || Number.isFinite(Number(name))) {
      throw refusal(
        key,
        'needs a name with no space, bracket or semicolon, which is no number and is not like arg0',
      );
    }
    if (seen.has(name)) throw refusal(key, `has the same name as "${seen.get(name)}"`);
    seen.set(name, key);
  }
}

/** A type that nothing gives is most likely misspelt, and would leave its function unused. */
function checkSupply(
  entries: readonly Entry[],
  given: Set<number>,
  typeNames: readonly string[],
): void {
  for (const { gives } of entries) given.add(gives);
  for (const { key, takes } of entries) {
    const missing = takes.find((type) => !given.has(type));
    if (missing === undefined) continue;
    throw refusal(key, `takes the type ${quote(typeNames[missing])}, which nothing gives`);
  }
}

function scopeOf(
  visible: readonly Entry[],
  argumentTypes: readonly number[],
  uses: readonly string[] | undefined,
  key: string,
): Map<number, number> {
  const stray = uses?.find((used) => !visible.some(({ name }) => name === used));
  if (stray !== undefined) {
    throw refusal(
      key,
      `names ${quote(stray)}, which is no function, terminal or earlier definition`,
    );
  }
  const scope = new Map(argumentTypes.map((type, place) => [FIRST_ARGUMENT + place, type]));
  for (const { name, symbol, gives } of visible) {
    if (!uses || uses.includes(name)) scope.set(symbol, gives);
  }
  return scope;
}
