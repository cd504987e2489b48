// Users' WGSL is compiled twice: alone, so that errors have their own lines, and then within ours.
import { InputError } from '../../../support/errors.js';
import { option, phrase } from '../../../support/phrases.js';
import { declaredNames, outerWords, PREFIX, tokensOf, withPrefix } from './tokens.js';

/** Ours is the only binding and entry point, and no feature may be optional. */
const BARRED = ['@group', '@binding', '@compute', 'override', 'enable', 'requires', 'diagnostic'];
/** Each thread works alone. What it shared with others would depend on its place in the batch. */
const BARRIERS = ['workgroupBarrier', 'storageBarrier', 'textureBarrier'];
const MOST_ERRORS = 5;

export interface UserSource {
  readonly wgsl: string;
  /** What messages call it. */
  readonly name?: string;
}

/** What the user's code may use without declaring it. */
export interface Surroundings {
  readonly constants: Readonly<Record<string, number>>;
  /** The type of the values of each read-only array. */
  readonly arrays?: Readonly<Record<string, string>>;
}

/** A user's source that compiles. */
export interface AdoptedCode {
  /** With {@link PREFIX} on every name that it declares, and the declarations of the arrays. */
  readonly code: string;
  /** Whether it still compiles with this declaration, which asks the compiler about its types. */
  readonly accepts: (declaration: string) => Promise<boolean>;
  /** The error for a source that lacks a function. */
  readonly lacks: (signature: string) => InputError;
}

/** Ours come first in group 1: the genomes and the results. */
const FIRST_ARRAY_BINDING = 2;

export async function adoptCode(
  device: GPUDevice,
  { wgsl, name = 'The WGSL' }: UserSource,
  surroundings: Surroundings,
): Promise<AdoptedCode> {
  const { constants, arrays = {} } = surroundings;
  const tokens = tokensOf(wgsl);
  const declared = declaredNames(tokens);
  const barred = firstBarred(tokens, declared);
  if (barred !== undefined) {
    const lines = tokens.slice(0, barred).join('').split('\n');
    const place = `${lines.length}:${lines[lines.length - 1].length + 1}`;
    throw new InputError(`${name}:${place}: ${tokens[barred]} cannot be used here.`);
  }
  const sizes = Object.entries(constants);
  const constant = ([key, value]: [string, number]): string => `const ${key} = ${value}u;`;
  const source = tokens.join('');
  // After the user's lines, which so keep their numbers.
  const given = sizes.filter(([key]) => !declared.has(key)).map(constant);
  const errors = await compileErrors(device, [source, ...given, declareArrays(arrays)].join('\n'));
  if (errors.length > 0) {
    const end = source.split('\n').length;
    const lines = errors.slice(0, MOST_ERRORS).map(({ lineNum, linePos, message }) => {
      return `${name}${lineNum > end ? ', at its end' : `:${lineNum}:${linePos}`}: ${causeIn(message)}`;
    });
    const hint = surroundings.arrays && errors.some((error) => lacksArray(error, source));
    const advice = hint ? phrase`. To give it an array, use ${option('data')}.` : [];
    throw new InputError([lines.join('; '), ...advice]);
  }
  const renamed = withPrefix(tokens, new Set([...declared, ...Object.keys(arrays)]));
  const code = `${renamed}\n${declareArrays(arrays, PREFIX)}`;
  const where = sizes.map((size) => size.join(' is ')).join(' and ');
  return {
    code,
    accepts: (declaration) =>
      compiles(device, [code, ...sizes.map(constant), declaration].join('\n')),
    lacks: (signature) => new InputError(`${name} must declare ${signature}, where ${where}.`),
  };
}

function firstBarred(tokens: readonly string[], declared: ReadonlySet<string>): number | undefined {
  const outer = outerWords(tokens);
  const isShared = (index: number): boolean =>
    tokens[outer[index]] === 'workgroup' && tokens[outer[index - 2]] === 'var';
  return (
    outer.find((at, index) => BARRED.includes(tokens[at]) || isShared(index)) ??
    [...tokens.keys()].find((at) => BARRIERS.includes(tokens[at]) && !declared.has(tokens[at]))
  );
}

/** Whether the error is at an unknown name that is indexed. Tint and naga word it differently. */
function lacksArray({ message, lineNum, linePos }: GPUCompilationMessage, source: string): boolean {
  const rest = source.split('\n')[lineNum - 1]?.slice(linePos - 1) ?? '';
  return /unresolved value|no definition in scope/.test(message) && /^\w+\s*\[/.test(rest);
}

export function declareArrays(arrays: Readonly<Record<string, string>>, prefix = ''): string {
  return Object.entries(arrays)
    .map(
      ([name, type], at) =>
        `@group(1) @binding(${FIRST_ARRAY_BINDING + at}) var<storage, read> ${prefix}${name}: array<${type}>;`,
    )
    .join('\n');
}

/** One line of a compiler's message. Firefox's starts with a blank one, and ends in notes after "=". */
export function causeIn(message: string): string {
  const [first, ...rest] = message.trim().split('\n');
  const notes = rest.flatMap((line) => /^ *= (.+)/.exec(line)?.[1] ?? []);
  return [first, ...notes].join(': ');
}

export async function compiles(device: GPUDevice, code: string): Promise<boolean> {
  return (await compileErrors(device, code)).length === 0;
}

async function compileErrors(device: GPUDevice, code: string): Promise<GPUCompilationMessage[]> {
  // A scope of its own, so that the guard does not take the user's mistake for the device's.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  const [{ messages }] = await Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  return messages.filter(({ type }) => type === 'error');
}
