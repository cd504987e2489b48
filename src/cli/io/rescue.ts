import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Model } from 'wowa-gpu';
import { writeOutput } from './files.js';
import { notice, printAside, warn } from './terminal.js';

export function writeModel(path: string, model: Model): Promise<void> {
  return writeOutput(path, `${JSON.stringify(model, null, 2)}\n`);
}

/** Keeps a model that could not be saved where it was meant to be. */
export async function rescueModel(model: Model): Promise<void> {
  // The temporary folder may be on the same full disk, or go with its container.
  notice('So that it is not lost, the next line is the model. Save it as a .json file.');
  printAside([JSON.stringify(model)]);
  try {
    const path = join(mkdtempSync(join(tmpdir(), 'wowa-')), 'model.json');
    await writeModel(path, model);
    notice(`A copy of the model is in ${path}`);
  } catch {
    // The line above has to do.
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
    for (const { message } of this.#failures) warn(`error: ${message}`);
    if (last) throw last;
  }
}
