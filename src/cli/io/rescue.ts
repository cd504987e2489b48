import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Model } from 'wowa-gpu';
import { writeOutput } from './files.js';
import { messageOf, notice, printAside, warn } from './terminal.js';

export function writeModel(path: string, model: Model): Promise<void> {
  return writeOutput(path, `${JSON.stringify(model, null, 2)}\n`);
}

/** Keeps a model that could not be saved where it was meant to be. */
export async function rescueModel(model: Model): Promise<void> {
  // The temporary folder may be on the same full disk, or go with its container.
  notice('So that it is not lost, the next line is the model. Save it as a .json file.');
  printAside([JSON.stringify(model)]);
  await rescue('model', async (path) => {
    await writeModel(path, model);
    return path;
  });
}

/** Tries the temporary folder. `save` gets a path for a model there, and says what it has written. */
export async function rescue(noun: string, save: (path: string) => Promise<string>): Promise<void> {
  try {
    const written = await save(join(mkdtempSync(join(tmpdir(), 'wowa-')), 'model.json'));
    notice(`A copy of the ${noun} is in ${written}`);
  } catch {
    // The failure that led here is the one to tell.
  }
}

/** The saves of one run, of which none is left out because an earlier one has failed. */
export class Saves {
  readonly #failures: Error[] = [];

  /** Whether it worked. */
  async attempt(save: () => unknown): Promise<boolean> {
    try {
      await save();
      return true;
    } catch (error) {
      this.#failures.push(error as Error);
      return false;
    }
  }

  /** Tells each failure, and throws the last. */
  finish(): void {
    const last = this.#failures.pop();
    for (const failure of this.#failures) warn(`error: ${messageOf(failure)}`);
    if (last) throw last;
  }
}
