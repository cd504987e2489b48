// The fields of the search with a huge population.
import { computed, signal } from '@preact/signals';
import { count } from '../../../src/wording/numbers.js';
import { wholeNumber } from '../text/parse.js';
import { adapter } from './device.js';
import { type BackendChoice, unavailableBackends } from './settings.js';

export const individuals = signal(count(1e6));
export const chosenBackend = signal<BackendChoice | undefined>();

/** A software adapter is slower than the cpu backend, so it has to be asked for. */
const backend = computed((): BackendChoice => {
  const wanted = chosenBackend.value ?? (adapter.value?.software ? 'cpu' : 'gpu');
  if (!unavailableBackends().includes(wanted)) return wanted;
  return wanted === 'gpu' ? 'cpu' : 'gpu';
});

export const hugeChoices = computed(() => ({
  population: wholeNumber(individuals.value) ?? NaN,
  backend: backend.value,
}));
