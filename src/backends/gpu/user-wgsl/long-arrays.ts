// A user's function takes its genes and its row as arrays. A GPU keeps those in registers, and
// spills a long one to memory for every thread. So `genes[i]` is rewritten to read the buffer that
// the array came from, and the compiler then drops the copy that nothing reads. With thousands of
// genes that alone takes it too long, so the array is not handed on at all.

import genesSource from '../../../../shaders/custom/genes.wgsl?raw';

/** Not by an alias: Firefox takes an array of an alias for another type. */
export function genesSourceOf(gene: 'f32' | 'i32'): string {
  return genesSource.replaceAll(/\bGene\b/g, gene);
}

/** An array of up to so many values stays in registers, where it is fastest. */
export const MOST_IN_REGISTERS = 32;

/** One of the user's functions. The numbers are positions among the words. */
interface Declaration {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Where each parameter's name stands. */
  readonly heads: readonly number[];
  readonly start: number;
  readonly end: number;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/**
 * In valid WGSL, replaces each indexing of parameter `position` of the function `entry` with a call
 * of `reader`. So too in every helper that is only ever handed that same array. With `whole`, those
 * parameters become an idle u32, and any other use of one becomes a call of `whole`.
 */
export function readInPlace(
  tokens: readonly string[],
  entry: { readonly name: string; readonly position: number },
  reader: string,
  whole?: string,
): string[] {
  const places = [...tokens.keys()].filter((at) => tokens[at].trim() !== '');
  const words = places.map((at) => tokens[at]);
  const rewritten = [...tokens];
  const holders = holdersOf(words, declarationsIn(words), entry);
  const handed = handedOn(words, holders);
  for (const [{ heads, start, end }, names] of holders) {
    for (let at = start; at < end; at++) {
      if (!names.has(words[at]) || words[at - 1] === '.') continue;
      if (words[at + 1] === '[') {
        rewritten[places[at]] = reader;
        rewritten[places[at + 1]] = '(u32(';
        rewritten[places[closerOf(words, at + 1)]] = '))';
      } else if (whole && !handed.has(at)) rewritten[places[at]] = `${whole}()`;
    }
    if (!whole) continue;
    heads.forEach((head, position) => {
      if (!names.has(words[head])) return;
      const last = position === heads.length - 1;
      const after = last ? closerOf(words, heads[0] - 1) : heads[position + 1] - 1;
      for (const place of places.slice(head + 2, after)) rewritten[place] = '';
      rewritten[places[head + 2]] = 'u32';
    });
  }
  return rewritten;
}

/** The places of the values that go to a parameter which holds the array. */
function handedOn(words: readonly string[], holders: Map<Declaration, Set<string>>): Set<number> {
  const calls = [...holders.keys()].flatMap((caller) => callsIn(words, caller));
  const places = [...holders].flatMap(([{ name, parameters }, names]) =>
    calls
      .filter((call) => call.name === name)
      .flatMap(({ starts }) => starts.filter((_, position) => names.has(parameters[position]))),
  );
  return new Set(places);
}

/** For each function, the parameters that always hold the entry's array. */
function holdersOf(
  words: readonly string[],
  declarations: readonly Declaration[],
  entry: { readonly name: string; readonly position: number },
): Map<Declaration, Set<string>> {
  const holders = new Map(declarations.map((declaration) => [declaration, new Set<string>()]));
  const calls = declarations.flatMap((caller) => callsIn(words, caller));
  // WGSL has no recursion, so the longest chain of calls passes each function once.
  for (let depth = 0; depth < declarations.length; depth++) {
    for (const declaration of declarations) {
      const own = calls.filter(({ name }) => name === declaration.name);
      declaration.parameters.forEach((parameter, position) => {
        const given =
          declaration.name === entry.name ? position === entry.position : own.length > 0;
        const always = own.every(({ caller, values }) =>
          holders.get(caller)?.has(values[position]?.join(' ')),
        );
        if (given && always && !redeclares(words, declaration, parameter)) {
          holders.get(declaration)?.add(parameter);
        }
      });
    }
  }
  return holders;
}

function declarationsIn(words: readonly string[]): Declaration[] {
  return [...words.keys()]
    .filter((at) => words[at] === 'fn')
    .map((at) => {
      const start = words.indexOf('{', at);
      const heads = words
        .slice(at, start)
        .flatMap((word, index) => (word === ':' ? at + index - 1 : []));
      const parameters = heads.map((head) => words[head]);
      return { name: words[at + 1], parameters, heads, start, end: closerOf(words, start) };
    });
}

/**
 * Whatever looks like a call, with the words of each value. A comma within `<…>` splits a value, and
 * would shift the later ones, so those are left out.
 */
function callsIn(
  words: readonly string[],
  caller: Declaration,
): { caller: Declaration; name: string; values: string[][]; starts: number[] }[] {
  const calls = [];
  for (let open = caller.start; open < caller.end; open++) {
    if (words[open] !== '(') continue;
    const values: string[][] = [[]];
    const starts = [open + 1];
    for (let at = open + 1; words[at] !== ')'; at++) {
      if (words[at] === ',') {
        values.push([]);
        starts.push(at + 1);
      } else values[values.length - 1].push(words[at]);
      if (words[at] === '<') break;
      if (Object.hasOwn(CLOSERS, words[at])) at = closerOf(words, at);
    }
    calls.push({ caller, name: words[open - 1], values, starts });
  }
  return calls;
}

function redeclares(words: readonly string[], { start, end }: Declaration, name: string): boolean {
  return words.slice(start, end).some((word, index) => {
    const [before, after] = [words[start + index - 1], words[start + index + 1]];
    const afterTemplate = before === '>' && [':', '='].includes(after);
    return word === name && (['let', 'var', 'const'].includes(before) || afterTemplate);
  });
}

function closerOf(words: readonly string[], open: number): number {
  let at = open;
  for (let depth = 1; depth > 0;) {
    at++;
    depth += Number(words[at] === words[open]) - Number(words[at] === CLOSERS[words[open]]);
  }
  return at;
}
