import { batch, computed, signal } from '@preact/signals';
import type { Report, ReportThreshold, ThresholdGoal } from 'wowa-gpu';
import { callOnce } from '../worker/client.js';
import { fileOf, modelOf, type ModelView } from '../worker/models.js';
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
  /** A threshold of the model before it, which no goal could carry over. */
  leftBehind?: number;
}

/** A threshold, with how it came about. It is apart from {@link Held}, since it changes far more often. */
export interface ChosenThreshold {
  value: number;
  /** The goal, the id of the data that it was met on, and the doubts about it. */
  met?: { goal: ThresholdGoal; on: string; notices: string[] };
  /** On the rows of the model's run, for when another file is open. */
  counts?: ReportThreshold;
}

export interface Result {
  held: Held;
  chosen?: ChosenThreshold;
}

export const held = signal<Held | undefined>();
export const chosen = signal<ChosenThreshold | undefined>();
/** The threshold that goes into the model's file and its exports. */
export const threshold = computed(() => chosen.value?.value);
/** The result that the one in hand took the place of. */
export const earlier = signal<Result | undefined>();

export const model = computed(() => held.value?.model);
const ownRun = computed(() => held.value?.run);
const member = computed(() => held.value?.member);

export function setThreshold(value: number | undefined): void {
  chosen.value = value === undefined ? undefined : { value };
}

/** The result before it is kept, unless that is an earlier state of the same run. */
export function hold(next: Held): void {
  batch(() => {
    const isSameRun = next.run && next.run.id === held.value?.run?.id;
    if (held.value && !isSameRun) earlier.value = { held: held.value, chosen: chosen.value };
    held.value = next;
    setThreshold(next.model.threshold);
  });
}

/** The two results change places, so this loses neither. */
export function goBack(): void {
  const before = earlier.value;
  if (!before || !held.value) return;
  const now = { held: held.value, chosen: chosen.value };
  batch(() => ([held.value, chosen.value, earlier.value] = [before.held, before.chosen, now]));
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
  if (run?.data.id !== opened.value.id || !run.outcome)
    return { file, columns: columnOptions.value };
  const { result } = run.outcome;
  // The folds measured only the first model of a front.
  return {
    file,
    columns: run.columns,
    result: member.value ? { ...result, validation: undefined } : result,
  };
});

export function openModel(file: File): Promise<void> {
  return attempt(`Could not load the model ${file.name}`, async () => {
    if (job.value) throw new Error(`The page is still ${job.value}. Stop that first.`);
    const loaded = await callOnce((service) => service.openModel(file));
    hold({ model: loaded, origin: `Loaded from ${file.name}.` });
    view.value = 'results';
  });
}
