// Users' WGSL is compiled twice: alone, so that errors have their own lines, and then within ours.
import type { WgslFunction } from '../../../models/custom/spec.js';
import { InputError } from '../../../support/errors.js';
import { readInPlace } from './long-arrays.js';

/** Our shaders call `user_score` and `user_fitness`. In our own names, a digit follows this. */
const PREFIX = 'user_';
const DECLARERS = ['fn', 'const', 'var', 'struct', 'alias'];
/** Ours is the only binding and entry point, and no feature may be optional. */
const BARRED = ['@group', '@binding', '@compute', 'override', 'enable', 'requires', 'diagnostic'];
const TOKEN = /@?[\p{XID_Start}_]\p{XID_Continue}*|\.?\d[\w.]*|[^]/gu;
const MOST_ERRORS = 5;

/** The function that the user has to declare, and the constants that they may use. */
export interface Contract {
  readonly name: 'score' | 'fitness';
  readonly parameters: Readonly<Record<string, string>>;
  readonly constants: Readonly<Record<string, number>>;
  /** For each parameter that is too long to copy: our function that reads one of its values. */
  readonly readers: readonly (string | undefined)[];
}

/** Checks the user's source, and returns it with a prefix on every name that it declares. */
export async function adoptCode(
  device: GPUDevice,
  { wgsl, name = 'The WGSL' }: Pick<WgslFunction, 'wgsl' | 'name'>,
  contract: Contract,
): Promise<string> {
  const source = withoutComments(wgsl.replace(/^\uFEFF/, ''));
  const tokens = source.match(TOKEN) ?? [];
  const outer = outerWords(tokens);
  const barred = outer.find((at) => BARRED.includes(tokens[at]));
  if (barred !== undefined) {
    const lines = tokens.slice(0, barred).join('').split('\n');
    const place = `${lines.length}:${lines[lines.length - 1].length + 1}`;
    throw new InputError(`${name}:${place}: ${tokens[barred]} cannot be used here.`);
  }
  const declared = declaredNames(outer.map((at) => tokens[at]));
  const given = Object.entries(contract.constants).filter(([key]) => !declared.has(key));
  // After the user's lines, which so keep their numbers.
  const whole = [source, ...given.map(([key, value]) => `const ${key} = ${value}u;`)].join('\n');
  const errors = await compileErrors(device, whole);
  const end = source.split('\n').length;
  if (errors.length > 0) {
    const lines = errors.slice(0, MOST_ERRORS).map(({ lineNum, linePos, message }) => {
      return `${name}${lineNum > end ? ', at its end' : `:${lineNum}:${linePos}`}: ${causeIn(message)}`;
    });
    throw new InputError(lines.join('; '));
  }
  let renamed = withPrefix(tokens, declared);
  await checkSignature(device, renamed, contract, name);
  contract.readers.forEach((reader, position) => {
    const entry = { name: PREFIX + contract.name, position };
    if (reader) renamed = readInPlace(renamed.match(TOKEN) ?? [], entry, reader).join('');
  });
  return renamed;
}

/** One line of a compiler's message. Firefox's starts with a blank one, and ends in notes after "=". */
export function causeIn(message: string): string {
  const [first, ...rest] = message.trim().split('\n');
  const notes = rest.flatMap((line) => /^ *= (.+)/.exec(line)?.[1] ?? []);
  return [first, ...notes].join(': ');
}

async function checkSignature(
  device: GPUDevice,
  renamed: string,
  { name, parameters, constants }: Contract,
  owner: string,
): Promise<void> {
  const values = Object.values(parameters).map((type) => `${type}()`);
  const probe = [
    renamed,
    ...Object.entries(constants).map(([key, value]) => `const ${key} = ${value}u;`),
    `fn probe() -> f32 { return ${PREFIX}${name}(${values.join(', ')}); }`,
  ];
  if ((await compileErrors(device, probe.join('\n'))).length === 0) return;
  const list = Object.entries(parameters).map((parameter) => parameter.join(': '));
  const sizes = Object.entries(constants).map((constant) => constant.join(' is '));
  throw new InputError(
    `${owner} must declare fn ${name}(${list.join(', ')}) -> f32, where ${sizes.join(' and ')}.`,
  );
}

async function compileErrors(device: GPUDevice, code: string): Promise<GPUCompilationMessage[]> {
  // A scope of its own, so that the guard does not take the user's mistake for the device's.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  const [{ messages }] = await Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  return messages.filter(({ type }) => type === 'error');
}

/** Blanks the comments, which can nest, and keeps everything else in its place. */
function withoutComments(source: string): string {
  let blanked = '';
  for (let at = 0; at < source.length;) {
    const end = commentEnd(source, at);
    blanked += end === at ? source[at] : source.slice(at, end).replace(/[^\n]/g, ' ');
    at = Math.max(end, at + 1);
  }
  return blanked;
}

/** Where the comment at `start` ends. One that never does is left for the compiler to report. */
function commentEnd(source: string, start: number): number {
  if (source.startsWith('//', start)) return source.indexOf('\n', start) + 1 || source.length;
  if (!source.startsWith('/*', start)) return start;
  let depth = 0;
  for (const { 0: mark, index } of source.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return start + index + 2;
  }
  return start;
}

/** The positions of the tokens outside all braces, apart from blanks. */
function outerWords(tokens: readonly string[]): number[] {
  let depth = 0;
  return [...tokens.keys()].filter((at) => {
    depth += Number(tokens[at] === '{') - Number(tokens[at] === '}');
    return depth === 0 && tokens[at].trim() !== '';
  });
}

function declaredNames(words: readonly string[]): Set<string> {
  const names = words.flatMap((word, at) => {
    if (!DECLARERS.includes(word)) return [];
    return words[words[at + 1] === '<' ? words.indexOf('>', at) + 1 : at + 1];
  });
  return new Set(names);
}

/** Members and swizzles keep their names, since `v.x` has nothing to do with a `const x`. */
function withPrefix(tokens: readonly string[], declared: ReadonlySet<string>): string {
  const words = [...tokens.keys()].filter((at) => tokens[at].trim() !== '');
  const renamed = [...tokens];
  let inStruct = false;
  words.forEach((at, index) => {
    const word = tokens[at];
    inStruct = word === 'struct' || (inStruct && word !== '}');
    const member =
      tokens[words[index - 1]] === '.' || (inStruct && tokens[words[index + 1]] === ':');
    // A local name that has the prefix already gets it too, or it could hide a renamed one.
    if (!member && (declared.has(word) || word.startsWith(PREFIX))) renamed[at] = PREFIX + word;
  });
  return renamed.join('');
}
