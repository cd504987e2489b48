// Keeps the page's state in the browser, and brings it back after a reload.
import { batch, effect, signal } from '@preact/signals';
import { forgetAll, isKept, keep, recall } from '../storage.js';
import type { Files } from '../worker/sheet.js';
import {
  asked,
  auto,
  type ColumnChoices,
  choices,
  type Opened,
  opened,
  openExample,
  openFiles,
} from './data.js';
import { kind, own, type OwnModel } from './model-kind.js';
import { type Held, held, threshold } from './model.js';
import { attempt, view } from './page.js';
import type { RunPlan } from './plan.js';
import { interrupted } from './run.js';
import { type FormFields, settings } from './settings.js';

interface StoredForm {
  /** The id of the data that the choices are about. */
  data?: string;
  choices: ColumnChoices;
  auto: boolean;
  settings: FormFields;
  kind: typeof kind.value;
  own: OwnModel;
}

/** Whether the browser has refused to store something, as when it is out of room. */
export const cannotKeep = signal(false);

export async function restoreSession(): Promise<void> {
  const { files, form, last, cut, plan } = await recallAll();
  batch(() => {
    if (form)
      [auto.value, settings.value, kind.value, own.value] = [
        form.auto,
        form.settings,
        form.kind,
        form.own,
      ];
    [held.value, threshold.value, interrupted.value] = [last, cut, plan];
    if (last && !asked.value) view.value = 'results';
  });
  // Another tab may have stored other data since, to which the choices do not apply.
  const kept = (form?.data === files?.id && form?.choices) || {};
  if (!asked.value) await (files?.data ? openFiles(files as Files, { kept }) : openExample(kept));
  keepFromNowOn(files?.id, last);
}

export function forgetSession(): Promise<void> {
  return attempt('Could not clear what is stored', async () => {
    await forgetAll();
    location.reload();
  });
}

interface Recalled {
  /** The example is not stored, since the page has it. */
  files?: Partial<Files> & { id: string };
  form?: StoredForm;
  last?: Held;
  cut?: number;
  plan?: RunPlan;
}

async function recallAll(): Promise<Recalled> {
  try {
    const [files, form, last, cut, plan, hasCheckpoint] = await Promise.all([
      recall<Recalled['files']>('files'),
      recall<StoredForm>('form'),
      recall<Held>('held'),
      recall<number>('threshold'),
      recall<RunPlan>('run'),
      isKept('checkpoint'),
    ]);
    return { files, form, last, cut, plan: hasCheckpoint ? plan : undefined };
  } catch {
    cannotKeep.value = true;
    return {};
  }
}

/** What has just been read is not written again: it may be large. */
function keepFromNowOn(storedData: string | undefined, storedModel: Held | undefined): void {
  const refused = (): void => void (cannotKeep.value = true);
  const store: typeof keep = (key, value) => keep(key, value).catch(refused);
  effect(() => {
    if (!opened.value || opened.value.id === storedData) return;
    storedData = opened.value.id;
    keepFiles(opened.value).catch(refused);
  });
  effect(() => {
    if (!opened.value) return;
    const form: StoredForm = {
      data: opened.value.id,
      choices: choices.value,
      auto: auto.value,
      settings: settings.value,
      kind: kind.value,
      own: own.value,
    };
    void store('form', form);
  });
  effect(() => {
    if (held.value !== storedModel) void store('held', (storedModel = held.value));
    void store('threshold', threshold.value);
  });
}

async function keepFiles({ id, files, isExample }: Opened): Promise<void> {
  // If there is no room for these, an earlier file must not come back in their place.
  await keep('files', isExample ? { id } : undefined);
  if (isExample) return;
  const data = await copyOf(files.data);
  const expected = files.expected && (await copyOf(files.expected));
  if (opened.value?.id === id) await keep('files', { ...files, data, expected, id });
}

/** A browser may store only the path of a file, which can change or go. */
async function copyOf(file: File): Promise<File> {
  return new File([await new Response(file.stream()).blob()], file.name, file);
}
