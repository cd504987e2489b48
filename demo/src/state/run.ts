import { batch, computed, signal } from '@preact/signals';
import { proxy, transfer } from 'comlink';
import { isKept, keep } from '../storage.js';
import { Client, Closed } from '../worker/client.js';
import { describe, modelOf } from '../worker/models.js';
import type { RunEvent } from '../worker/trainer.js';
import { inPageWords, labelOf } from '../text/messages.js';
import { checked, columnOptions, opened, reader } from './data.js';
import { devices } from './device.js';
import { modelOption } from './model-kind.js';
import { held, hold } from './model.js';
import { attempt, fail, failure, job, view } from './page.js';
import type { RunPlan, RunState } from './plan.js';
import {
  commandFor,
  metric,
  needsRate,
  rate,
  type SearchChoices,
  searchOptions,
  splitsByColumn,
} from './settings.js';

export type Phase = 'idle' | 'running' | 'pausing' | 'paused' | 'stopping';

export const phase = signal<Phase>('idle');
const latest = signal<RunState | undefined>();

/** The run under way, or the one that made the model in hand. */
export const run = computed(() => (phase.value === 'idle' ? held.value?.run : latest.value));

/** A run that a reload or a failure cut short, and whose checkpoint is stored. */
export const interrupted = signal<RunPlan | undefined>();

const form = computed(() =>
  JSON.stringify([columnOptions.value, modelOption.value, searchOptions.value]),
);

/** What has changed since the model in hand was trained. */
export const staleness = computed((): 'data' | 'settings' | undefined => {
  const own = held.value?.run;
  if (!own || !opened.value) return undefined;
  if (own.data.id !== opened.value.id) return 'data';
  const isKnown = devices.value && checked.value.value;
  return isKnown && own.form !== form.value ? 'settings' : undefined;
});

export const isReady = computed(() => {
  const isBusy = job.value ?? reader.value ?? checked.value.pending;
  return !!opened.value && !!devices.value && !isBusy;
});

let trainer: Client | undefined;

const REFUSAL = 'Could not train';

/** Once a setting changes, the reason may no longer hold. */
export function withdrawRefusal(): void {
  if (failure.value?.title === REFUSAL) failure.value = undefined;
}

/** Trains with the page's settings. A `huge` search has a population and a backend of its own, and no folds. */
export function start(huge?: Pick<SearchChoices, 'population' | 'backend'>): Promise<void> {
  return attempt(REFUSAL, async () => {
    if (!opened.value) return;
    const options = { ...searchOptions.value, ...(huge && { ...huge, folds: undefined }) };
    const [malformed] = Object.entries(options).find(([, value]) => Number.isNaN(value)) ?? [];
    if (malformed) throw new Error(`${labelOf(malformed)} must be a whole number.`);
    if (needsRate.value && !rate.value)
      throw new Error('“False alarms, %” must be above 0 and at most 100.');
    const plan = {
      data: { id: opened.value.id, name: opened.value.data.name },
      columns: columnOptions.value,
      options,
      model: modelOption.value,
      metric: metric.value,
      validates: options.folds !== undefined || (!huge && splitsByColumn.value),
      command: commandFor(options),
      warnings: (checked.value.value?.findings ?? []).flatMap((it) =>
        it.applied ? [] : inPageWords(it),
      ),
      form: form.value,
    };
    await carryOut(plan, false);
  });
}

export function resumeInterrupted(): Promise<void> {
  return attempt('Could not resume the run', async () => {
    if (interrupted.value) await carryOut(interrupted.value, true);
  });
}

/** If the browser will not store things, the page has said so. */
export async function discardCheckpoint(): Promise<void> {
  interrupted.value = undefined;
  await Promise.allSettled([keep('run', undefined), keep('checkpoint', undefined)]);
}

async function carryOut(plan: RunPlan, resumed: boolean): Promise<void> {
  const on = opened.value;
  if (!on || job.value) return;
  const before = view.value;
  const client = (trainer = new Client());
  batch(() => {
    latest.value = { ...plan, notices: plan.warnings, resumed };
    job.value = 'training';
    phase.value = 'running';
    interrupted.value = undefined;
    if (before === 'data') view.value = 'results';
  });
  let hasFailed = false;
  try {
    if (!resumed) await discardCheckpoint();
    await Promise.allSettled([keep('run', plan)]);
    const { notices: _, ...rows } = await on.client.call(({ sheet }) => sheet.select(plan.columns));
    const options = { ...rows, ...plan.options, model: plan.model };
    const request = transfer({ options, validates: plan.validates, resumes: resumed }, [
      rows.data.buffer,
    ]);
    const onEvent = (event: RunEvent): void => {
      if (trainer === client) receive(event);
    };
    await client.call((service) => service.trainer.run(request, proxy(onEvent)));
  } catch (error) {
    hasFailed = !(error instanceof Closed);
    if (!hasModel(latest.value)) throw error;
    fail('Training ended early, and the best model so far is kept', error);
  } finally {
    client.close();
    trainer = undefined;
    batch(() => {
      // A run that never scored a generation leaves the page as it was.
      if (hasModel(latest.value)) holdBest(latest.value);
      else view.value = before;
      job.value = undefined;
      phase.value = 'idle';
    });
    const isUnfinished = hasFailed || (resumed && !hasModel(latest.value));
    if (isUnfinished && (await isKept('checkpoint').catch(() => false))) interrupted.value = plan;
    else await discardCheckpoint();
  }
}

export function pause(): void {
  steer('pause', 'pausing');
}

export function resume(): void {
  steer('resume', 'running');
}

/** First lets the generation finish. Asked again, it gives that generation up. */
export function stop(): void {
  if (phase.value === 'stopping') trainer?.close();
  else steer('stop', 'stopping');
}

/** Takes another model of the front in hand. The folds measured only the first. */
export function pickFromFront(member: number): void {
  const current = run.value;
  const file = current?.outcome?.front?.[member].file;
  if (!current || !file) return;
  if (member === 0) return holdBest(current);
  const origin = `Model ${member + 1} of the front, trained on ${current.data.name}.`;
  hold({ model: describe(modelOf(file)), origin, member, run: current });
}

function steer(order: 'pause' | 'resume' | 'stop', next: Phase): void {
  if (!trainer) return;
  phase.value = next;
  // If the worker has failed, the run itself reports that.
  trainer.call((service) => service.trainer[order]()).catch(() => {});
}

function receive({ notice, paused, ...news }: RunEvent): void {
  if (!latest.value) return;
  const { notices } = latest.value;
  const isNew = notice !== undefined && !notices.includes(notice);
  latest.value = { ...latest.value, ...news, notices: isNew ? [...notices, notice] : notices };
  if (!paused || phase.value !== 'pausing') return;
  holdBest(latest.value);
  phase.value = 'paused';
}

export function hasModel(current: RunState | undefined): current is RunState {
  return (current?.outcome ?? current?.snapshot) !== undefined;
}

function holdBest(current: RunState): void {
  const model = current.outcome?.model ?? current.snapshot?.model;
  if (model) hold({ model, run: current, origin: `Trained on ${current.data.name}.` });
}
