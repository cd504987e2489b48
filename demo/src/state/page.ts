import { signal } from '@preact/signals';
import { messageOf, type OwnLabels } from '../text/messages.js';
import { Closed } from '../worker/client.js';

export type View = 'data' | 'results' | 'huge';

export const view = signal<View>('data');

/** The last thing that went wrong. */
export const failure = signal<{ title: string; message: string } | undefined>();

/** What is using the machine. Timings would mean nothing with two jobs at once. */
export const job = signal<'training' | 'comparing' | undefined>();

export function fail(title: string, error: unknown, labels?: OwnLabels): void {
  if (!(error instanceof Closed)) failure.value = { title, message: messageOf(error, labels) };
}

/** Runs what the user asked for, and shows in the page why it failed, if it does. */
export async function attempt(
  title: string,
  work: () => Promise<void>,
  labels?: OwnLabels,
): Promise<void> {
  failure.value = undefined;
  try {
    await work();
  } catch (error) {
    fail(title, error, labels);
  }
}

export function save(contents: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(contents),
    download: name,
  });
  link.click();
  // The browser may first ask where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}
