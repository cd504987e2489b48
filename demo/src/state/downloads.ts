import { signal } from '@preact/signals';
import { exportCode, type Language } from 'wowa-gpu';
import { stem } from '../text/format.js';
import { modelOf } from '../worker/models.js';
import type { PredictionForm } from '../worker/sheet.js';
import { opened } from './data.js';
import { whileBusy } from './derived.js';
import { isMeetingGoal } from './goal.js';
import { fileInHand, held, subject } from './model.js';
import { attempt, save } from './page.js';
import { drawn, isCounting, isTesting } from './report.js';

export const LANGUAGES: Record<Language, { title: string; extension: string }> = {
  python: { title: 'Python', extension: 'py' },
  js: { title: 'JavaScript', extension: 'js' },
  sql: { title: 'SQL', extension: 'sql' },
  php: { title: 'PHP', extension: 'php' },
};

/** What the last download of predictions left out or assumed, and for which model and file. */
export const predicted = signal<{ of?: object; notices: string[] }>({ notices: [] });

/** A goal that is being met belongs in what is saved. */
async function settledFile(): Promise<string> {
  await whileBusy(() => isMeetingGoal.value);
  return fileInHand();
}

export async function saveModel(): Promise<void> {
  save(new Blob([await settledFile()], { type: 'application/json' }), 'model.json');
}

export async function saveReport(): Promise<void> {
  await whileBusy(() => isMeetingGoal.value || isCounting.value);
  const name = isTesting.value ? opened.value?.data.name : held.value?.run?.data.name;
  if (drawn.value)
    save(
      new Blob([drawn.value.html], { type: 'text/html' }),
      `${stem(name ?? 'model')}-report.html`,
    );
}

export function saveCode(language: Language): Promise<void> {
  return attempt('Could not export the model', async () => {
    const code = exportCode(modelOf(await settledFile()), language);
    save(new Blob([code]), `model.${LANGUAGES[language].extension}`);
  });
}

export function savePredictions(form: PredictionForm): Promise<void> {
  return attempt('Could not score the rows', async () => {
    const file = await settledFile();
    const of = subject.value;
    if (!opened.value || !of) throw new Error('Open a data file first.');
    const { client, data } = opened.value;
    const asked = { columns: of.columns, file };
    const { text, notices } = await client.call(({ sheet }) => sheet.predict(asked, form));
    predicted.value = { of, notices };
    save(text, form === 'run' ? 'fused.run' : `${stem(data.name)}-${form}.csv`);
  });
}
