// A copy of the open files, as the browser stores it.
import type { Files } from '../worker/reading.js';
import { type ColumnChoices, type Opened, openExample, openFiles } from './data.js';

/** The example is not stored, since the page has it. */
export type KeptFiles = Partial<Files> & { id: string };

const copies = new WeakMap<Opened, Promise<KeptFiles>>();

export function keptFormOf(on: Opened): Promise<KeptFiles> {
  const copy = copies.get(on) ?? copyFiles(on);
  copies.set(on, copy);
  return copy;
}

export function reopen(files: KeptFiles | undefined, kept: ColumnChoices): Promise<void> {
  return files?.data ? openFiles(files as Files, { kept }) : openExample(kept);
}

async function copyFiles({ id, files, isExample }: Opened): Promise<KeptFiles> {
  if (isExample) return { id };
  const expected = files.expected && (await copyOf(files.expected));
  const more = files.more && (await Promise.all(files.more.map(copyOf)));
  return { ...files, data: await copyOf(files.data), more, expected, id };
}

/** A browser may store only the path of a file, which can change or go. */
async function copyOf(file: File): Promise<File> {
  return new File([await new Response(file.stream()).blob()], file.name, file);
}
