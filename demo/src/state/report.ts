// The report of the model in hand, which the Results view shows and the download holds.
import { computed, effect, signal } from '@preact/signals';
import { drawReport, type Report, type ThresholdGoal } from 'wowa-gpu';
import { messageOf } from '../text/messages.js';
import { opened } from './data.js';
import { derived } from './derived.js';
import { held, subject, threshold } from './model.js';

/** The id of other data than its own that the user has asked to measure a trained model on. */
export const testedOn = signal<string | undefined>();

/** Whether the report is of the open file, and not of the run that trained the model. */
export const isTesting = computed(() => {
  if (!subject.value || subject.value.result) return false;
  return !held.value?.report || testedOn.value === opened.value?.id;
});

/** What the report is about, if the open file can measure that again. */
const measurable = computed(() =>
  isTesting.value || subject.value?.result ? subject.value : undefined,
);
export const canMeasure = computed(() => measurable.value !== undefined);

const kept = computed(() => (isTesting.value ? undefined : held.value?.report));

export const measuring = derived(() => {
  const about = measurable.value;
  if (!about || kept.value) return undefined;
  return opened.value?.client
    .call(({ sheet }) => sheet.report(about))
    .then((found) => ({ about, found }));
});

const measured = computed(() => {
  const { value } = measuring.value;
  return value?.about === measurable.value ? value?.found : undefined;
});

effect(() => {
  const [found, current] = [measured.value, held.peek()];
  if (found && current && subject.peek()?.result) held.value = { ...current, report: found };
});

const base = computed(() => kept.value ?? measured.value);

/** From flagging no row to flagging all. */
export const cuts = computed(() => base.value?.thresholds ?? []);

const listed = computed(() => {
  const shown = base.value?.threshold;
  if (threshold.value === undefined) return shown;
  return [shown, ...cuts.value].find((cut) => cut?.value === threshold.value);
});

/** The counts of a threshold that the report does not list. */
const recount = derived(() => {
  const [about, value] = [measurable.value, threshold.value];
  if (!about || !base.value?.threshold || listed.value) return undefined;
  return opened.value?.client.call(({ sheet }) => sheet.report(about, value));
});

/** The model's threshold with its counts, or else the one that is suggested. */
export const cut = computed((): Report['threshold'] => {
  const found = listed.value ?? recount.value.value?.threshold;
  if (threshold.value === undefined) return found && { ...found, origin: 'suggested' };
  return found?.value === threshold.value ? { ...found, origin: 'stored' } : undefined;
});

export const report = computed((): Report | undefined => {
  if (!base.value) return undefined;
  const run = isTesting.value ? undefined : held.value?.run;
  const stored = threshold.value === undefined ? '' : ` --threshold ${threshold.value}`;
  // A seed that was drawn is needed to repeat the run.
  const seed =
    run?.options.seed === undefined && run?.outcome ? ` --seed ${run.outcome.result.seed}` : '';
  return {
    ...base.value,
    threshold: cut.value,
    notices: [...new Set([...base.value.notices, ...(run?.notices ?? [])])],
    command: run && !held.value?.member ? run.command + seed + stored : undefined,
  };
});

export const drawn = computed(() => report.value && drawReport(report.value));

/** What came of the last goal, for as long as its threshold stands. */
export const goalOutcome = signal<{ threshold?: number; notices: string[]; pending?: boolean }>({
  notices: [],
});

export async function meetGoal(goal: ThresholdGoal): Promise<void> {
  const about = measurable.value;
  if (!about || !opened.value) return;
  goalOutcome.value = { threshold: threshold.value, notices: [], pending: true };
  const { value, notices } = await opened.value.client
    .call(({ sheet }) => sheet.thresholdFor(about, goal))
    .catch((error: unknown) => ({ value: undefined, notices: [messageOf(error)] }));
  if (about === measurable.value && value !== undefined) threshold.value = value;
  goalOutcome.value = { threshold: threshold.value, notices };
}
