// A program as one line of Lisp: the main tree, and then each definition, as in `(f x); f = (+ arg0 1)`.
import { counted, InputError, quote } from '../../support/errors.js';
import { CONSTANT, FIRST_CALL, geneOf, symbolOf } from '../trees/shape.js';
import { allows, type Language } from './language.js';
import { isConstant } from './vocabulary.js';

export function formatProgram(
  { shape, names, takes }: Language,
  genes: ArrayLike<number>,
  at: number,
): string {
  let next = at;
  function write(): string {
    const gene = genes[next++];
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT) return String(gene);
    const children = takes[symbol].map(write);
    return children.length === 0 ? names[symbol] : `(${names[symbol]} ${children.join(' ')})`;
  }
  const definitions = shape.definitions.map(
    (_, tree) => `${names[FIRST_CALL + tree]} = ${write()}`,
  );
  return [write(), ...definitions].join('; ');
}

/** The nodes of all trees. It checks names, types and depth, and leaves the other limits to the caller. */
export function parseProgram(language: Language, text: string): number[] {
  const { names, shape } = language;
  const [main, ...others] = text.split(';').map((part) => part.match(/[()]|[^\s()]+/g) ?? []);
  const defined = shape.definitions.map((_, tree) => names[FIRST_CALL + tree]);
  const bodies = new Map<string, string[]>();
  for (const [name = '', sign, ...body] of others) {
    if (sign !== '=') throw new InputError('After a semicolon must come a name, " = " and a tree.');
    if (!defined.includes(name)) throw new InputError(`There is no definition ${quote(name)}.`);
    if (bodies.has(name)) throw new InputError(`${quote(name)} is defined twice.`);
    bodies.set(name, body);
  }
  const trees = defined.map((name) => {
    const body = bodies.get(name);
    if (!body) throw new InputError(`The definition ${quote(name)} is missing.`);
    return body;
  });
  return [...trees, main].flatMap((words, tree) => parseTree(language, tree, words));
}

function parseTree(language: Language, tree: number, words: readonly string[]): number[] {
  const { names, takes, typeNames, rootTypes, scopes, shape } = language;
  const nodes: number[] = [];
  let next = 0;

  function read(type: number, depth: number): void {
    if (depth > shape.maxDepth) {
      throw new InputError(`The program is more than ${shape.maxDepth} nodes deep.`);
    }
    const opens = words[next] === '(';
    const word = words[opens ? ++next : next];
    next++;
    if (word === undefined) throw new InputError('The program ends too soon.');
    const symbol = isConstant(Number(word)) ? CONSTANT : names.lastIndexOf(word);
    if (symbol !== CONSTANT && !scopes[tree].has(symbol)) {
      throw new InputError(
        `${quote(word)} is ${symbol < 0 ? 'unknown' : 'not available in that tree'}.`,
      );
    }
    if (!allows(language, tree, symbol, type)) {
      throw new InputError(
        `${quote(word)} stands where the type ${quote(typeNames[type])} is taken, and does not give it.`,
      );
    }
    nodes.push(symbol === CONSTANT ? Number(word) + 0 : geneOf(symbol));
    const miscounted = (): InputError =>
      new InputError(
        `${quote(word)} takes ${counted(takes[symbol].length, 'argument')}, within brackets.`,
      );
    for (const taken of takes[symbol]) {
      if (!opens || words[next] === ')') throw miscounted();
      read(taken, depth + 1);
    }
    if (opens && words[next++] !== ')') throw miscounted();
  }

  read(rootTypes[tree], 1);
  if (next < words.length)
    throw new InputError(`The program goes on after its end, at ${quote(words[next])}.`);
  return nodes;
}
