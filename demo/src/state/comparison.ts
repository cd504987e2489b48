import { batch, computed, signal } from '@preact/signals';
import type { Timing } from '../text/comparison-table.js';
import { Client } from '../worker/client.js';
import { columnOptions, opened } from './data.js';
import { adapter } from './device.js';
import { KINDS, namedKind } from './model-kind.js';
import { attempt, job } from './page.js';
import { metric, searchOptions } from './settings.js';

export const SIZES = [64, 256, 1024, 4096, 16_384, 65_536, 262_144, 1_048_576];

export const chosenLargest = signal<number | undefined>();
export const largest = computed(
  () => chosenLargest.value ?? (adapter.value?.software ? 4096 : 262_144),
);

export const results = signal<Timing[]>([]);
/** The population that is being timed. */
export const measuring = signal<number | undefined>();

let runner: Client | undefined;

export function compare(): Promise<void> {
  return attempt('Could not compare the backends', async () => {
    if (!opened.value || job.value) return;
    const model = namedKind.value;
    if (!model) throw new Error('A model written in WGSL runs on the GPU backend only.');
    const { auto, flexible, scale, invert } = columnOptions.value;
    const { seed } = searchOptions.value;
    const options = { auto, flexible, scale, invert, seed, model, metric: metric.value };
    const sizes = SIZES.filter((size) => size <= largest.value);
    const client = (runner = new Client());
    job.value = 'comparing';
    measuring.value = sizes[0];
    try {
      const { data, expected, columns, missing, categories } = await opened.value.client.call(
        ({ sheet }) => sheet.select(columnOptions.value),
      );
      const found: Timing[] = [];
      for (const population of sizes) {
        measuring.value = population;
        const request = { data, expected, columns, missing, categories, ...options, population };
        const result = await client.call((service) => service.compareBackends(request));
        found.push({ ...result, modelTitle: KINDS[model].title });
        results.value = [...found];
      }
    } finally {
      client.close();
      batch(() => {
        job.value = undefined;
        measuring.value = undefined;
      });
    }
  });
}

/** Keeps the sizes that were finished. */
export function stopComparing(): void {
  runner?.close();
}
