// The report of the model in hand, which the Results view shows and the download holds.
import { computed, effect, signal } from '@preact/signals';
import { drawReport, type Report } from 'wowa-gpu';
import { missOf } from '../text/goals.js';
import { repeatOf } from './command.js';
import { opened } from './data.js';
import { derived } from './derived.js';
import { chosen, type Held, held, subject, threshold } from './model.js';

/** The id of other data than its own that the user has asked to measure a trained model on. */
export const testedOn = signal<string | undefined>();

/** Whether the report is of the open file, and not of the run that trained the model. */
export const isTesting = computed(() => {
  if (!subject.value || subject.value.result) return false;
  return !held.value?.report || testedOn.value === opened.value?.id;
});

/** What the report is about, if the open file can measure that again. */
export const measurable = computed(() =>
  isTesting.value || subject.value?.result ? subject.value : undefined,
);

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

/** Rows of one class suggest no threshold, so that of the model's own run is counted on them. */
const wanted = computed(
  () => threshold.value ?? (base.value?.threshold ?? held.value?.report?.threshold)?.value,
);

const listed = computed(() => {
  const counted = isTesting.value ? undefined : chosen.value?.counts;
  return [counted, base.value?.threshold, ...cuts.value].find(
    (it) => it && it.value === wanted.value,
  );
});

/** The counts of a threshold that the report does not list. */
const recount = derived(() => {
  const [about, value] = [measurable.value, wanted.value];
  if (!about || !base.value || value === undefined || listed.value) return undefined;
  return opened.value?.client.call(({ sheet }) => sheet.report(about, value));
}, measurable);

effect(() => {
  const [counts, current] = [recount.value.value?.threshold, chosen.peek()];
  if (counts && counts.value === current?.value && measurable.peek()?.result)
    chosen.value = { ...current, counts };
});

export const isCounting = computed(() => measuring.value.pending ?? recount.value.pending);

/** The model's threshold with its counts, or else the one that is suggested. */
export const cut = computed((): Report['threshold'] => {
  const found = listed.value ?? recount.value.value?.threshold;
  if (!found || found.value !== wanted.value) return undefined;
  return { ...found, origin: threshold.value === undefined ? 'suggested' : 'stored' };
});

/** What there is to doubt about the threshold's goal. */
export const goalNotices = computed((): string[] => {
  const { goal, on, notices = [] } = chosen.value?.met ?? {};
  if (!goal) return [];
  const shown = isTesting.value ? opened.value?.id : held.value?.run?.data.id;
  const miss = cut.value && missOf(goal, cut.value);
  const rows = cut.value?.basis === 'held-out' ? 'On new rows, expect' : 'These rows have';
  return [...(miss ? [`${rows} ${miss}.`] : []), ...(on === shown ? notices : [])];
});

/** The doubts about the run, which belong above its verdict. */
export const warnings = computed(() => (isTesting.value ? [] : (held.value?.run?.notices ?? [])));

/** What was done to the file and its rows. */
export const remarks = computed(() =>
  (base.value?.notices ?? []).filter((it) => !warnings.value.includes(it)),
);

const report = computed((): Report | undefined => {
  if (!base.value) return undefined;
  const { run, member } = held.value ?? {};
  const repeat = run && !isTesting.value ? repeatOf(run, member, chosen.value) : undefined;
  return {
    ...base.value,
    threshold: cut.value,
    warnings: warnings.value,
    whyNoFolds: repeat && whyNoFolds(held.value),
    notices: [...new Set([...warnings.value, ...remarks.value, ...goalNotices.value])],
    command: repeat && [...repeat.caveats.map((it) => `# ${it}`), repeat.command].join('\n'),
  };
});

function whyNoFolds({ run, member }: Partial<Held> = {}): string | undefined {
  if (run?.huge) return 'A huge search runs without folds. “Train” uses them, and gives a verdict.';
  return member && run?.validates
    ? 'The folds measured only the first model of the front.'
    : undefined;
}

export const drawn = computed(() => report.value && drawReport(report.value));
