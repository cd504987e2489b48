// Whether the open file's rows are like those that the model in hand was trained on.
import { computed } from '@preact/signals';
import { drawMonitoring } from 'wowa-gpu';
import { stem } from '../text/format.js';
import { opened } from './data.js';
import { derived } from './derived.js';
import { subject, threshold } from './model.js';
import { save, view } from './page.js';

/** A model is not compared with the file of its own run. */
export const monitored = computed(() => (subject.value?.result ? undefined : subject.value));

export const monitoring = derived(() => {
  const [about, cut] = [monitored.value, threshold.value];
  if (!about || view.value !== 'results') return undefined;
  return opened.value?.client.call(({ sheet }) => sheet.monitor(about, cut));
}, monitored);

export const drawnMonitoring = computed(() => {
  const { value } = monitoring.value;
  const name = opened.value?.data.name;
  return value && drawMonitoring(value.found, { name, notices: value.notices });
});

export function saveMonitoring(): void {
  const { html } = drawnMonitoring.value ?? {};
  const name = `${stem(opened.value?.data.name ?? 'rows')}-monitoring.html`;
  if (html) save(new Blob([html], { type: 'text/html' }), name);
}
