import { computed, signal } from '@preact/signals';
import { describeMetric, type Objective } from 'wowa-gpu';
import { trainCommand } from '../text/command.js';
import { METRICS, takesRate } from '../text/metrics.js';
import { share, wholeNumber } from '../text/parse.js';
import { choices, columnOptions, inputs, opened, place, selected } from './data.js';
import { adapter } from './device.js';
import { hasOwnCode, modelFlags } from './model-kind.js';

export type BackendChoice = 'gpu' | 'cpu';

/** The form's fields. An empty one leaves the choice to the library. */
export interface FormFields {
  /** Its place in the list of metrics. */
  metric: number;
  /** Of false alarms, in per cent. */
  rate: string;
  /** The place of a second metric, or the model's size. */
  against?: number | 'size';
  /** Until the user picks a number, it follows from the data. 0 is none. */
  folds?: number;
  backend?: BackendChoice;
  population: string;
  generations: string;
  patience: string;
  islands: string;
  selection: '' | 'tournament' | 'roulette' | 'sus' | 'truncation' | 'random' | 'local';
  seed: string;
  /** Whether a large file may be searched on a sample of its rows. */
  sample: boolean;
}

const USUAL_FOLDS = 5;
const USUAL_RATE = 0.01;

export const settings = signal<FormFields>({
  metric: 0,
  rate: '1',
  population: '',
  generations: '',
  patience: '',
  islands: '',
  selection: '',
  seed: '1',
  sample: true,
});

export function set(change: Partial<FormFields>): void {
  settings.value = { ...settings.value, ...change };
}

export const backend = computed(() => {
  if (!adapter.value) return 'cpu';
  return hasOwnCode.value ? 'gpu' : settings.value.backend;
});

export function unavailableBackends(): (BackendChoice | undefined)[] {
  if (!adapter.value) return [undefined, 'gpu'];
  return hasOwnCode.value ? [undefined, 'cpu'] : [];
}

export const rate = computed(() => share(settings.value.rate) || NaN);

/** The metrics that the target allows, each with its place in the list of all. */
export const metrics = computed(() => {
  const isNumeric = selected.value !== undefined && selected.value.positives === undefined;
  const byQuery = (selected.value ? selected.value.queries : choices.value.query) !== undefined;
  const allowed = { numbers: !byQuery, classes: !byQuery && !isNumeric, queries: byQuery };
  return METRICS.map((at, id) => ({ at, id, name: at(rate.value || USUAL_RATE) })).filter(
    ({ name }) => allowed[describeMetric(name).needs],
  );
});

export const metricEntry = computed(
  () => metrics.value.find(({ id }) => id === settings.value.metric) ?? metrics.value[0],
);
export const metric = computed(() => metricEntry.value.name);

export const rivals = computed((): { id: number | 'size'; name: Objective }[] => [
  { id: 'size', name: 'size' },
  ...metrics.value.filter((other) => other !== metricEntry.value),
]);

export const against = computed(() => rivals.value.find(({ id }) => id === settings.value.against));

export const needsRate = computed(() =>
  metrics.value.some(
    (it) => (it === metricEntry.value || it.id === against.value?.id) && takesRate(it),
  ),
);

/** Each fold needs a row of each class, or a query, so a tiny file gets fewer, or none. */
export const usualFolds = computed(() => {
  const { rows = Infinity, positives = rows / 2, queries } = selected.value ?? {};
  const most = selected.value
    ? (queries ?? Math.floor(Math.min(positives, rows - positives)))
    : Infinity;
  return most < 2 ? 0 : Math.min(USUAL_FOLDS, most);
});

/** A column that splits the rows has no other use than for folds. */
export const splitsByColumn = computed(() => {
  const { group, time, foldColumn } = choices.value;
  return (group ?? time ?? foldColumn) !== undefined;
});

const folds = computed(() => {
  if (choices.value.foldColumn !== undefined) return undefined;
  const chosen = settings.value.folds ?? usualFolds.value;
  return chosen || (splitsByColumn.value ? USUAL_FOLDS : undefined);
});

const increasing = computed(() => {
  const chosen = choices.value.increasing;
  if (typeof chosen !== 'object') return chosen;
  const used = chosen.filter((name) => inputs.value.includes(place(name)));
  return used.length > 0 ? used : undefined;
});

/** The one source of both the run and its command. */
export const searchOptions = computed(() => {
  const form = settings.value;
  return {
    increasing: increasing.value,
    // A user's code knows the inputs by their places, and pairs would add to them.
    maxPairs: hasOwnCode.value && columnOptions.value.flexible ? 0 : undefined,
    metric: against.value ? [metric.value, against.value.name] : metric.value,
    folds: folds.value,
    backend: backend.value,
    population: wholeNumber(form.population),
    generations: wholeNumber(form.generations),
    patience: wholeNumber(form.patience),
    islands: wholeNumber(form.islands),
    selection: form.selection || undefined,
    sample: form.sample ? undefined : false,
    seed: form.seed.trim() || undefined,
  };
});

export type SearchChoices = typeof searchOptions.value;

export function commandFor(options: SearchChoices): string {
  if (!opened.value) return '';
  return trainCommand(opened.value.files, {
    ...columnOptions.value,
    ...modelFlags.value,
    ...options,
  });
}
