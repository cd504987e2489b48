// A user's function takes its genes and its row as arrays. A GPU keeps those in registers, and
// spills a long one to memory for every thread. So `genes[i]` is rewritten to read the buffer that
// the array came from, and the compiler then drops the copy that nothing reads.

/** One of the user's functions. The numbers are positions among the words. */
interface Declaration {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly start: number;
  readonly end: number;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/**
 * In valid WGSL, replaces each indexing of parameter `position` of the function `entry` with a call
 * of `reader`. So too in every helper that is only ever handed that same array.
 */
export function readInPlace(
  tokens: readonly string[],
  entry: { readonly name: string; readonly position: number },
  reader: string,
): string[] {
  const places = [...tokens.keys()].filter((at) => tokens[at].trim() !== '');
  const words = places.map((at) => tokens[at]);
  const rewritten = [...tokens];
  const declarations = declarationsIn(words);
  for (const [{ start, end }, names] of holdersOf(words, declarations, entry)) {
    for (let at = start; at < end; at++) {
      if (!names.has(words[at]) || words[at + 1] !== '[' || words[at - 1] === '.') continue;
      rewritten[places[at]] = reader;
      rewritten[places[at + 1]] = '(u32(';
      rewritten[places[closerOf(words, at + 1)]] = '))';
    }
  }
  return rewritten;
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
      const parameters = words.slice(at, start).filter((_, index) => words[at + index + 1] === ':');
      return { name: words[at + 1], parameters, start, end: closerOf(words, start) };
    });
}

/**
 * Whatever looks like a call, with the words of each value. A comma within `<…>` splits a value, and
 * would shift the later ones, so those are left out.
 */
function callsIn(
  words: readonly string[],
  caller: Declaration,
): { caller: Declaration; name: string; values: string[][] }[] {
  const calls = [];
  for (let open = caller.start; open < caller.end; open++) {
    if (words[open] !== '(') continue;
    const values: string[][] = [[]];
    for (let at = open + 1; words[at] !== ')'; at++) {
      if (words[at] === ',') values.push([]);
      else values[values.length - 1].push(words[at]);
      if (words[at] === '<') break;
      if (Object.hasOwn(CLOSERS, words[at])) at = closerOf(words, at);
    }
    calls.push({ caller, name: words[open - 1], values });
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
