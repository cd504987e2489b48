// The table of scored rows. The rows stay in the worker, which sends those that are in sight.
import { batch, computed, effect, signal } from '@preact/signals';
import type { RowFilter, RowOrder } from '../worker/scored-rows.js';
import { opened } from './data.js';
import { derived } from './derived.js';
import { subject, threshold } from './model.js';
import { view } from './page.js';
import { cut, measuring } from './report.js';

export const ROWS_IN_SIGHT = 12;

export const chosenFilter = signal<RowFilter>('all');
export const chosenOrder = signal<RowOrder | undefined>();
/** The place in the list of the first row in sight, and of the one that is picked. */
export const first = signal(0);
export const picked = signal(0);

/** The worker does one thing at a time, so the verdict and the checks of the columns come first. */
const isDue = computed(() => view.value === 'results' && !measuring.value.pending);

export const scoring = derived(() => {
  const { file, columns } = subject.value ?? {};
  if (file === undefined || !columns || !isDue.value) return undefined;
  return opened.value?.client.call(({ sheet }) => sheet.score({ file, columns }));
});

export const listing = computed(() => (scoring.value.pending ? undefined : scoring.value.value));

/** Rows are flagged by the model's threshold, or else by the one that is suggested. */
export const flagsFrom = computed(() => threshold.value ?? cut.value?.value);

export const filters = computed((): RowFilter[] => {
  if (flagsFrom.value === undefined) return ['all'];
  const hasClasses = listing.value?.target === 'classes';
  return hasClasses ? ['all', 'flagged', 'mistakes', 'falseAlarms', 'misses'] : ['all', 'flagged'];
});

/** A row of two classes is the worse, the further it lies on the wrong side of the threshold. */
export const orders = computed((): RowOrder[] => {
  if (listing.value?.byQuery) return ['query', 'file'];
  if (listing.value?.target === 'numbers') return ['highest', 'lowest', 'error', 'file'];
  return filters.value.includes('mistakes')
    ? ['highest', 'lowest', 'worst', 'file']
    : ['highest', 'lowest', 'file'];
});

export const filter = computed(() =>
  filters.value.includes(chosenFilter.value) ? chosenFilter.value : 'all',
);
export const order = computed(
  () => orders.value.find((it) => it === chosenOrder.value) ?? orders.value[0],
);
const listsFrom = computed(() =>
  filter.value === 'all' && order.value !== 'worst' ? undefined : flagsFrom.value,
);

const query = computed(
  () => listing.value && { filter: filter.value, order: order.value, threshold: listsFrom.value },
);

effect(() => {
  if (query.value) batch(() => void (first.value = picked.value = 0));
});

export const page = derived(() => {
  const [asked, from] = [query.value, first.value];
  return asked && opened.peek()?.client.call(({ sheet }) => sheet.page(asked, from, ROWS_IN_SIGHT));
});

export const reasons = derived(() => {
  const [asked, at] = [query.value, picked.value];
  return (
    asked &&
    opened.peek()?.client.call(async ({ sheet }) => {
      const found = (await sheet.page(asked, at, 1))?.rows.at(0);
      return found && sheet.explain(found.row);
    })
  );
});
