import { batch, computed, signal } from '@preact/signals';
import type { Report } from 'wowa-gpu';
import { callOnce } from '../worker/client.js';
import { fileOf, modelOf, type ModelView } from '../worker/models.js';
import type { PackedResult } from '../worker/packing.js';
import type { Subject } from '../worker/sheet.js';
import { columnOptions, opened } from './data.js';
import { attempt, job, view } from './page.js';
import type { RunState } from './plan.js';

/** The model that the page scores with, and downloads. Plain data, which is kept over a reload. */
export interface Held {
  model: ModelView;
  /** Where it came from, in words. */
  origin: string;
  run?: RunState;
  /** Its place in the front of that run. */
  member?: number;
  /** On the rows of that run. It stays when another file is opened. */
  report?: Report;
}

export const held = signal<Held | undefined>();
/** The threshold that goes into the model's file and its exports. */
export const threshold = signal<number | undefined>();

const model = computed(() => held.value?.model);
const ownRun = computed(() => held.value?.run);
const member = computed(() => held.value?.member);

export function hold(next: Held): void {
  batch(() => {
    held.value = next;
    threshold.value = next.model.threshold;
  });
}

/** The text of the model's file, with the threshold that was chosen. */
export function fileInHand(): string {
  const { file = '', threshold: own } = model.peek() ?? {};
  return threshold.peek() === own ? file : fileOf(modelOf(file).withThreshold(threshold.peek()));
}

/** The model in hand as the open file's worker is to see it: with its run, if that was on this file. */
export const subject = computed((): Subject | undefined => {
  if (!model.value || !opened.value) return undefined;
  const { file } = model.value;
  const run = ownRun.value;
  if (run?.data.id !== opened.value.id) return { file, columns: columnOptions.value };
  return { file, columns: run.columns, result: resultOf(run, file) };
});

/** A search that is paused, or was given up, has no result yet. What is known of it stands in. */
function resultOf(
  { outcome, snapshot, work, metric, options }: RunState,
  file: string,
): PackedResult {
  if (outcome) return member.value ? { ...outcome.result, validation: undefined } : outcome.result;
  const { best = NaN, generation = 0 } = snapshot?.samples.at(-1) ?? {};
  return {
    model: file,
    metric,
    fitness: best,
    backend: options.backend ?? 'cpu',
    adapter: null,
    // Only a result tells which backend was used, so the report names none.
    backends: [],
    seed: options.seed ?? '',
    generations: generation,
    evaluations: work?.evaluations ?? 0,
    seconds: work?.seconds ?? 0,
    stopped: 'aborted',
  };
}

export function openModel(file: File): Promise<void> {
  return attempt(`Could not load the model ${file.name}`, async () => {
    if (job.value) throw new Error(`The page is still ${job.value}. Stop that first.`);
    const loaded = await callOnce((service) => service.openModel(file));
    hold({ model: loaded, origin: `Loaded from ${file.name}.` });
    view.value = 'results';
  });
}
