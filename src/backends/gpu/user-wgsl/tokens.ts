// WGSL as a list of tokens, each blank being one too, so that joining them gives the source again.

/** Our shaders call `user_score` and `user_fitness`. In our own names, a digit follows this. */
export const PREFIX = 'user_';
const DECLARERS = ['fn', 'const', 'var', 'struct', 'alias'];
const TOKEN = /@?[\p{XID_Start}_]\p{XID_Continue}*|\.?\d[\w.]*|[^]/gu;

export function tokensOf(wgsl: string): string[] {
  return withoutComments(wgsl.replace(/^\uFEFF/, '')).match(TOKEN) ?? [];
}

/** The tokens apart from blanks. */
export function wordsOf(wgsl: string): string[] {
  return tokensOf(wgsl).filter((token) => token.trim() !== '');
}

/** Whether the source declares the function `name`, and never calls it. */
export function standsAlone(wgsl: string, name: string): boolean {
  const words = wordsOf(wgsl);
  const uses = [...words.keys()].filter((at) => words[at] === name && words[at + 1] === '(');
  return uses.length === 1 && words[uses[0] - 1] === 'fn';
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
export function outerWords(tokens: readonly string[]): number[] {
  let depth = 0;
  return [...tokens.keys()].filter((at) => {
    depth += Number(tokens[at] === '{') - Number(tokens[at] === '}');
    return depth === 0 && tokens[at].trim() !== '';
  });
}

/** The names that are declared outside all functions. */
export function declaredNames(tokens: readonly string[]): Set<string> {
  const words = outerWords(tokens).map((at) => tokens[at]);
  const names = words.flatMap((word, at) => {
    if (!DECLARERS.includes(word)) return [];
    return words[words[at + 1] === '<' ? words.indexOf('>', at) + 1 : at + 1];
  });
  return new Set(names);
}

/** Members and swizzles keep their names, since `v.x` has nothing to do with a `const x`. */
export function withPrefix(tokens: readonly string[], declared: ReadonlySet<string>): string {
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
