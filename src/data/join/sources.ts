// What the inputs of each file are called. A name must not depend on the order of the files.
import { InputError, quote } from '../../support/errors.js';
import { nameKey } from '../table/names.js';
import type { Side } from './pairing.js';

/** A file that is to be joined. */
export interface Source extends Side {
  /** What the user calls it. */
  readonly name?: string;
  /** That of a TREC run. */
  readonly tag?: string;
}

const EXTENSION = /(?<=.)\.[a-z][a-z\d]{0,6}$/i;

/** The ways to name a file, the shortest first: its stem, each folder upwards, and its whole name. */
function namesOf(path: string, depth: number): string[] {
  const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const file = (parts.pop() ?? path).replace(/(?<=.)\.gz$/i, '');
  const stem = file.replace(EXTENSION, '');
  const folders = Array.from({ length: depth }, (_, up) => parts.at(-1 - up) ?? stem);
  return [stem, file, ...folders, [...parts, stem].join('/'), path];
}

/**
 * Each run's tag, or else each file's stem. Files that share one are named after what tells them apart,
 * such as their folders. A run that is named after its tag is known by its file too.
 */
export function sourceNames(sources: readonly Source[]): { source: string; aliases: string[] }[] {
  const paths = sources.map(({ table }) => table.name);
  const depth = Math.max(...paths.map((path) => path.split(/[/\\]/).length));
  const ways = sources.map(({ name }, at) => namesOf(paths[at], depth).map((way) => name ?? way));
  const found = ways.map((own, at) => {
    const rivals = ways.filter(([stem]) => nameKey(stem) === nameKey(own[0]));
    const telling = (way: number): boolean =>
      new Set(rivals.map((rival) => nameKey(rival[way]))).size === rivals.length;
    const file = own.find((_, way) => telling(way)) ?? own[0];
    const { name, tag } = sources[at];
    const tagged = sources.filter((other) => nameKey(other.tag ?? '') === nameKey(tag ?? ''));
    if (name !== undefined || tag === undefined || tagged.length > 1)
      return { source: file, aliases: [] };
    return { source: tag, aliases: [file] };
  });
  checkDistinct(
    found.map(({ source }) => source),
    paths,
  );
  return found;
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
