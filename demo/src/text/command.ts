import { quote } from 'shlex';
import type { Files } from '../worker/reading.js';

export type FlagValue = string | number | boolean | readonly string[] | undefined;

/** The `wowa train` command for these files and library options, quoted for a POSIX shell. */
export function trainCommand(files: Files, options: Record<string, FlagValue>): string {
  const { header, delimiter, ...reading } = files.options;
  const flags = {
    [header ? 'header' : 'no-header']: header !== undefined,
    delimiter: delimiter === '\t' ? 'tab' : delimiter,
    ...reading,
    expected: files.expected && pathOf(files.expected),
    key: files.key,
    ...options,
    auto: options.auto && !options.flexible,
    invert: options.invert === 'auto' || options.invert,
    // The command has no empty list, and NA is always a marker.
    na: Array.isArray(options.na) && options.na.length === 0 ? 'NA' : options.na,
    noSample: options.sample === false,
    out: 'model.json',
  };
  const sources = [files.data, ...(files.more ?? [])].map((file, at) => {
    const name = files.names?.[at];
    return quote(name ? `${name}=${file.name}` : pathOf(file));
  });
  return withFlags(`wowa train ${sources.join(' ')}`, flags);
}

export function withFlags(command: string, flags: Record<string, FlagValue>): string {
  const words = Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? [flag] : [flag, textOf(value)];
  });
  return [command, ...words.map(quote)].join(' ');
}

/**
 * How the library and the command are told of a column: by its name, or by its number where the
 * name would not survive a list or a terminal.
 */
export function referenceTo(columns: readonly { name: string }[], at: number): string {
  const { name } = columns[at];
  const named = (text: string): number => columns.filter((other) => other.name === text).length;
  const awkward = name === '' || /^\s|[\s\\]$|\p{C}/u.test(name) || named(name) > 1;
  return awkward && named(String(at + 1)) === 0 ? String(at + 1) : name;
}

/** Where the column is that {@link referenceTo} or the library has named, or else -1. */
export function positionOf(
  columns: readonly { name: string }[],
  reference: string | undefined,
): number {
  const named = columns.findIndex(({ name }) => name === reference);
  return named < 0 && /^\d+$/.test(reference ?? '') ? Number(reference) - 1 : named;
}

function textOf(value: string | number | readonly string[]): string {
  if (typeof value !== 'object') return String(value);
  return value.map((item) => item.replaceAll(',', '\\,')).join(',');
}

export function pathOf({ name }: { name: string }): string {
  return name.startsWith('-') ? `./${name}` : name;
}
