// What the inputs of each file are called. A name must not depend on the order of the files.
import { InputError, quote } from '../../support/errors.js';
import { nameKey } from '../table/names.js';

const EXTENSION = /(?<=.)\.[a-z][a-z\d]{0,6}$/i;

/** The ways to name a file, the shortest first: its stem, each folder upwards, and its whole name. */
function namesOf(path: string, depth: number): string[] {
  const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const file = (parts.pop() ?? path).replace(/(?<=.)\.gz$/i, '');
  const stem = file.replace(EXTENSION, '');
  const folders = Array.from({ length: depth }, (_, up) => parts.at(-1 - up) ?? stem);
  return [stem, file, ...folders, [...parts, stem].join('/'), path];
}

/** Each file's stem. Files that share one are named after what tells them apart, such as their folders. */
export function sourceNames(
  paths: readonly string[],
  given: readonly (string | undefined)[],
): string[] {
  const depth = Math.max(...paths.map((path) => path.split(/[/\\]/).length));
  const ways = paths.map((path, at) => namesOf(path, depth).map((name) => given[at] ?? name));
  const names = ways.map((own) => {
    const rivals = ways.filter(([stem]) => nameKey(stem) === nameKey(own[0]));
    const telling = (way: number): boolean =>
      new Set(rivals.map((rival) => nameKey(rival[way]))).size === rivals.length;
    return own.find((_, way) => telling(way)) ?? own[0];
  });
  checkDistinct(names, paths);
  return names;
}

export function checkDistinct(names: readonly string[], paths: readonly string[]): void {
  const keys = names.map(nameKey);
  const second = keys.findIndex((key, at) => keys.indexOf(key) < at);
  if (second < 0) return;
  throw new InputError(
    `${paths[keys.indexOf(keys[second])]} and ${paths[second]} would both give the input ${quote(names[second])}. ` +
      'Give each file once, and under a name of its own.',
  );
}
