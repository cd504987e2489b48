import type { Command } from 'commander';
import { type CheckpointSummary, InputError, readCheckpoint, type TrainOptions } from 'wowa-gpu';
import { option, phrase } from '../../wording/messages.js';
import { readWhole, writeOutput } from '../io/files.js';
import { number } from './common.js';
import { TABLE_FLAGS } from './data.js';
import { counted } from '../summaries/layout.js';
import { warn } from '../io/terminal.js';

export interface CheckpointFlags {
  checkpoint?: string;
  checkpointSeconds?: number;
  resume?: string;
}

/** The flags that the library never sees as they were given. A checkpoint keeps them in its note. */
const NOTED_FLAGS = new Set([...TABLE_FLAGS, 'folds']);

export function addCheckpointFlags(command: Command): Command {
  return command
    .optionsGroup('Long runs:')
    .option('--checkpoint <file>', 'keep saving the run to this file')
    .option('--checkpoint-seconds <s>', 'the time between checkpoints (default: 5)', number)
    .option('--resume <file>', 'go on from a checkpoint, with its options, and keep saving to it');
}

export interface Resumed extends CheckpointSummary {
  bytes: Uint8Array;
}

export function readResume(path: string): Promise<Resumed> {
  return readWhole('resume from', path, async (bytes) => ({
    ...(await readCheckpoint(bytes)),
    bytes,
  }));
}

export function describeResume({ generation, finishedFolds }: Resumed): string {
  const folds = finishedFolds > 0 ? ` and ${counted(finishedFolds, 'fold')}` : '';
  return `Resuming after ${counted(generation, 'generation')}${folds}.`;
}

export function notedFlags(flags: unknown): object {
  return Object.fromEntries(Object.entries(Object(flags)).filter(([key]) => NOTED_FLAGS.has(key)));
}

/** One file for the run on all rows and for its folds. */
export class CheckpointFile {
  #failure: string | undefined;
  #written = false;

  constructor(
    readonly path: string | undefined,
    readonly note: object,
    readonly resumed: Resumed | undefined,
  ) {}

  get status(): 'none' | 'saved' | 'failed' {
    if (this.#failure !== undefined) return 'failed';
    return this.#written ? 'saved' : 'none';
  }

  checkSeconds({ checkpointSeconds }: CheckpointFlags): void {
    if (checkpointSeconds === undefined || this.path !== undefined) return;
    throw new InputError(phrase`${option('checkpointSeconds')} needs ${option('checkpoint')}.`);
  }

  get options(): Pick<TrainOptions, 'resume' | 'onCheckpoint' | 'checkpointNote'> {
    const { path } = this;
    if (path === undefined) return {};
    return {
      resume: this.resumed?.bytes,
      checkpointNote: this.note,
      onCheckpoint: (bytes) => this.#save(path, bytes),
    };
  }

  /** A full disk must not end the run that the checkpoint is there to protect. */
  async #save(path: string, bytes: Uint8Array): Promise<void> {
    try {
      await writeOutput(path, bytes);
      this.#written = true;
      this.#failure = undefined;
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.#failure) warn(`warning: ${message} The run goes on.`);
      this.#failure = message;
    }
  }
}
