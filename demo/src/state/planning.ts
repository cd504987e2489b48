// From the page's settings to the plan of a run.
import { computed } from '@preact/signals';
import { inPageWords, labelOf, type OwnLabels } from '../text/messages.js';
import { checked, columnOptions, type Opened, opened } from './data.js';
import { devices } from './device.js';
import { modelFlags, modelOption } from './model-kind.js';
import type { HugeChoices, RunPlan } from './plan.js';
import {
  commandFor,
  metric,
  needsRate,
  rate,
  type SearchChoices,
  searchOptions,
  splitsByColumn,
} from './settings.js';

const form = computed(() =>
  JSON.stringify([columnOptions.value, modelOption.value, searchOptions.value]),
);

export function labelsFor(huge: HugeChoices | undefined): OwnLabels | undefined {
  return huge && { population: 'Individuals', backend: 'Score them on' };
}

export function optionsFor(huge: HugeChoices | undefined): SearchChoices {
  return { ...searchOptions.value, ...(huge && { ...huge, folds: undefined }) };
}

/** What is wrong with a field's text. The library judges the values. */
export function faultIn(huge: HugeChoices | undefined): string | undefined {
  const fields = Object.entries({ ...optionsFor(huge), ...modelFlags.value });
  const [malformed] = fields.find(([, value]) => Number.isNaN(value)) ?? [];
  if (malformed) return `${labelOf(malformed, labelsFor(huge))} must be a whole number.`;
  return needsRate.value && !rate.value
    ? '“False alarms, %” must be above 0 and at most 100.'
    : undefined;
}

export function planFor({ id, data }: Opened, huge: HugeChoices | undefined): RunPlan {
  const fault = faultIn(huge);
  if (fault) throw new Error(fault);
  const options = optionsFor(huge);
  return {
    id: crypto.getRandomValues(new Uint32Array(2)).join('-'),
    data: { id, name: data.name },
    columns: columnOptions.value,
    options,
    huge,
    model: modelOption.value,
    metric: metric.value,
    validates: options.folds !== undefined || (!huge && splitsByColumn.value),
    command: commandFor(options),
    warnings: (checked.value.value?.findings ?? []).flatMap((it) =>
      it.applied ? [] : inPageWords(it),
    ),
    form: form.value,
  };
}

/** What has changed on the page since the plan was made. */
export function changeSince(plan: RunPlan | undefined): 'data' | 'settings' | undefined {
  if (!plan || !opened.value) return undefined;
  if (plan.data.id !== opened.value.id) return 'data';
  const isKnown = devices.value && checked.value.value;
  return isKnown && plan.form !== form.value ? 'settings' : undefined;
}
