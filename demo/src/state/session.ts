// Keeps the page's state in the browser, and brings it back after a reload.
import { batch, effect, signal } from '@preact/signals';
import { forget, forgetAll, keep, recall } from '../storage.js';
import { asked, auto, type ColumnChoices, choices, flexible, type Opened, opened } from './data.js';
import { type KeptFiles, keptFormOf, reopen } from './kept-files.js';
import { findKeptRuns } from './kept-runs.js';
import { kind, own, type OwnModel } from './model-kind.js';
import { chosen, type ChosenThreshold, earlier, type Held, held, type Result } from './model.js';
import { attempt, view } from './page.js';
import { type FormFields, settings } from './settings.js';
import { upgradeStore } from './upgrade.js';

interface StoredForm {
  /** The id of the data that the choices are about. */
  data?: string;
  choices: ColumnChoices;
  auto: boolean;
  /** An earlier release stored none. */
  flexible?: boolean;
  settings: FormFields;
  kind: typeof kind.value;
  own: OwnModel;
}

/** Whether the browser has refused to store something, as when it is out of room. */
export const cannotKeep = signal(false);

export async function restoreSession(): Promise<void> {
  const { files, form, last, cut, before } = await recallAll();
  void findKeptRuns();
  // Other tabs start and end runs too.
  addEventListener('focus', () => void findKeptRuns());
  batch(() => {
    if (form)
      [auto.value, settings.value, kind.value, own.value] = [
        form.auto,
        form.settings,
        form.kind,
        form.own,
      ];
    flexible.value = form?.flexible ?? true;
    [held.value, earlier.value] = [last, before];
    chosen.value = cut?.of === last?.model.file ? cut : undefined;
    if (last && !asked.value) view.value = 'results';
  });
  // Another tab may have stored other data since, to which the choices do not apply.
  const kept = (form?.data === files?.id && form?.choices) || {};
  if (!asked.value) await reopen(files, kept);
  keepFromNowOn(files?.id);
  keepResults(last, before);
}

export function forgetSession(): Promise<void> {
  return attempt('Could not clear what is stored', async () => {
    await forgetAll();
    location.reload();
  });
}

interface Recalled {
  files?: KeptFiles;
  form?: StoredForm;
  last?: Held;
  /** With the file of its model, since another tab may have stored another since. */
  cut?: ChosenThreshold & { of?: string };
  before?: Result;
}

function refused(): void {
  cannotKeep.value = true;
}

async function recallAll(): Promise<Recalled> {
  try {
    await upgradeStore();
    const [files, form, last, cut, before] = await Promise.all([
      recall<KeptFiles>('files'),
      recall<StoredForm>('form'),
      recall<Held>('result'),
      recall<Recalled['cut']>('cut'),
      recall<Result>('earlier'),
    ]);
    return { files, form, last, cut, before };
  } catch {
    refused();
    return {};
  }
}

function keepFromNowOn(storedData: string | undefined): void {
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
      flexible: flexible.value,
      settings: settings.value,
      kind: kind.value,
      own: own.value,
    };
    keep(['form', form]).catch(refused);
  });
}

async function keepFiles(on: Opened): Promise<void> {
  // If there is no room for these, an earlier file must not come back in their place.
  await forget('files');
  const files = await keptFormOf(on);
  if (opened.value?.id === on.id) await keep(['files', files]);
}

/** What has just been read is not written again: it may be large. */
function keepResults(last: Held | undefined, before: Result | undefined): void {
  effect(() => {
    if (held.value !== last) keep(['result', (last = held.value)]).catch(refused);
  });
  effect(() => {
    const cut = chosen.value && { ...chosen.value, of: held.value?.model.file };
    keep(['cut', cut]).catch(refused);
  });
  effect(() => {
    if (earlier.value !== before) keep(['earlier', (before = earlier.value)]).catch(refused);
  });
}
