import { batch, computed, signal } from '@preact/signals';
import { proxy, transfer } from 'comlink';
import { forgetRun, keep, recall } from '../storage.js';
import { Client, Closed } from '../worker/client.js';
import { describe, modelOf } from '../worker/models.js';
import type { RunEvent } from '../worker/trainer.js';
import { checked, type Opened, opened, reader } from './data.js';
import { devices } from './device.js';
import { holdWithGoal } from './goal.js';
import { type KeptFiles, keptFormOf, reopen } from './kept-files.js';
import { withRun } from './kept-runs.js';
import { held } from './model.js';
import { attempt, fail, failure, job, view } from './page.js';
import type { HugeChoices, RunState } from './plan.js';
import { changeSince, labelsFor, planFor } from './planning.js';

export type Phase = 'idle' | 'running' | 'pausing' | 'paused' | 'stopping' | 'giving-up';

export const phase = signal<Phase>('idle');
export const isEnding = computed(() => phase.value === 'stopping' || phase.value === 'giving-up');
const latest = signal<RunState | undefined>();

/** The run under way, or the one that made the model in hand. */
export const run = computed(() => (phase.value === 'idle' ? held.value?.run : latest.value));

/** Whether the last run was ended before it had a model. The model in hand is then not its own. */
export const cameToNothing = signal(false);

/** What has changed since the model in hand was trained. */
export const staleness = computed(() => changeSince(held.value?.run));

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

/** Trains with the page's settings. */
export function start(huge?: HugeChoices): Promise<void> {
  const work = async (): Promise<void> => {
    if (!opened.value) return;
    const plan = planFor(opened.value, huge);
    await carryOut({ ...plan, notices: plan.warnings, resumed: false }, opened.value);
  };
  return attempt(REFUSAL, work, labelsFor(huge));
}

/** The same kind of search as made the model in hand. */
export function trainAgain(): Promise<void> {
  return start(held.value?.run?.huge);
}

/** Goes on from a run's checkpoint, on the files that it began with. */
export function resumeKept(kept: RunState): Promise<void> {
  return attempt('Could not resume the run', async () => {
    const { id, data, columns, options } = kept;
    const files = opened.value?.id === data.id ? undefined : await recall<KeptFiles>(`files:${id}`);
    const { auto: _auto, flexible: _flexible, ...choices } = columns;
    if (files) await reopen(files, { ...choices, increasing: options.increasing });
    if (opened.value?.id !== data.id) throw new Error(`Open ${data.name} again, as it was then.`);
    // Another tab may have taken it further since it was listed.
    const stored = await recall<RunState>(`run:${id}`);
    await carryOut({ ...(stored ?? kept), resumed: true }, opened.value);
  });
}

/** Nothing that the page holds or has stored is touched until the run has a model of its own. */
async function carryOut(begun: RunState, on: Opened): Promise<void> {
  if (job.value) return;
  const before = view.value;
  const client = (trainer = new Client());
  batch(() => {
    latest.value = begun;
    job.value = 'training';
    phase.value = 'running';
    cameToNothing.value = false;
    if (before === 'data') view.value = 'results';
  });
  let isRefused = true;
  try {
    await withRun(begun.id, () => trainAndHold(begun, on, client));
    isRefused = false;
  } finally {
    client.close();
    trainer = undefined;
    batch(() => {
      if (!latest.value?.outcome && before === 'data') view.value = before;
      cameToNothing.value = !latest.value?.outcome && !isRefused;
      job.value = undefined;
      phase.value = 'idle';
    });
  }
}

async function trainAndHold(begun: RunState, on: Opened, client: Client): Promise<void> {
  // Without room for them, the run can still go on once its file is opened again.
  if (!begun.resumed && isSecureContext)
    keptFormOf(on)
      .then((files) => keep([`files:${begun.id}`, files]))
      .catch(() => {});
  let hasFailed = false;
  try {
    const { notices: _, ...rows } = await on.client.call(({ sheet }) =>
      sheet.select(begun.columns),
    );
    const options = { ...rows, ...begun.options, model: begun.model };
    const request = transfer({ options, run: begun }, [rows.data.buffer]);
    const onEvent = (event: RunEvent): void => {
      if (trainer === client) receive(event);
    };
    await client.call((service) => service.trainer.run(request, proxy(onEvent)));
  } catch (error) {
    hasFailed = !(error instanceof Closed);
    if (hasFailed && !latest.value?.outcome) throw error;
    fail('Training ended early, and the best model so far is kept', error);
  }
  if (!latest.value?.outcome) return;
  holdBest(latest.value);
  if (!hasFailed) await forgetRun(begun.id).catch(() => {});
}

export function pause(): void {
  steer('pause', 'pausing');
}

export function resume(): void {
  steer('resume', 'running');
}

/** First lets the generation finish. Asked again, it gives that generation up. */
export function stop(): void {
  if (phase.value === 'giving-up') return;
  if (phase.value !== 'stopping') steer('stop', 'stopping');
  else if (latest.value?.snapshot) steer('giveUp', 'giving-up');
  // There is nothing to keep, so nothing to wait for.
  else trainer?.close();
}

/** Takes another model of the front in hand. */
export function pickFromFront(member: number): void {
  const current = run.value;
  const file = current?.outcome?.front?.[member].file;
  if (!current || !file) return;
  if (member === 0) return holdBest(current);
  const origin = `Model ${member + 1} of the front, trained on ${current.data.name}.`;
  holdWithGoal({ model: describe(modelOf(file)), origin, member, run: current });
}

function steer(order: 'pause' | 'resume' | 'stop' | 'giveUp', next: Phase): void {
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

function holdBest(current: RunState): void {
  const model = current.outcome?.model;
  if (model) holdWithGoal({ model, run: current, origin: `Trained on ${current.data.name}.` });
}
