// Whatever file the user gives the page, and what a model in hand knows about a new one.
import { computed, effect, untracked } from '@preact/signals';
import { referenceTo } from '../text/command.js';
import {
  checked,
  choices,
  choose,
  opened,
  openFiles,
  selected,
  target,
  targetColumns,
} from './data.js';
import { openWgsl } from './model-kind.js';
import { model, openModel, subject } from './model.js';
import { testedOn } from './report.js';

/** A table, a model or a WGSL function, or several tables to join. */
export async function openAny(file: File, ...more: File[]): Promise<void> {
  if (more.length > 0) return openFiles({ data: file, more, options: {} });
  if (/\.wgsl$/i.test(file.name)) return openWgsl(file);
  // One that cannot be read gets its message from the reader of tables.
  const start = await file
    .slice(0, 256)
    .text()
    .catch(() => '');
  await (start.includes('"wowa-gpu/model"')
    ? openModel(file)
    : openFiles({ data: file, options: {} }));
}

/** The model in hand, if it is from elsewhere and the open file has its inputs. */
const visitor = computed(() => {
  if (!subject.value || subject.value.result) return undefined;
  const names = new Set(opened.value?.data.columns.map(({ name }) => name));
  return model.value?.columns.every((name) => names.has(name)) ? model.value : undefined;
});

/** The target under Data, if it is only a guess, which a model that knows another name will not take. */
export const guessedTarget = computed(() => {
  const own = model.value;
  const columns = targetColumns.value;
  const shown = columns.at(target.value)?.name;
  if (own?.target === undefined || shown === undefined || checked.value.pending) return undefined;
  if (choices.value.target !== undefined || own.columns.includes(shown)) return undefined;
  return columns.some(({ name }) => name === own.target) ? undefined : shown;
});

/** Measures the model in hand on the open file, against the target that the page shows for it. */
export function testOnOpenFile(): void {
  const { positive } = choices.value;
  if (guessedTarget.value !== undefined)
    choose({ target: referenceTo(targetColumns.value, target.value), positive });
  testedOn.value = opened.value?.id;
}

/** Where the guesses about a new file differ from what the model knows, the model's word stands. */
export function followTheModel(): void {
  effect(() => {
    const [own, columns] = [visitor.value, targetColumns.value];
    if (!own || checked.value.pending) return;
    const named = columns.findIndex(({ name }) => name === own.target);
    const at = named < 0 || choices.value.target !== undefined ? target.value : named;
    const isKnown = own.positive !== undefined && columns[at]?.labels?.includes(own.positive);
    const positive = choices.value.positive ?? (isKnown ? own.positive : undefined);
    if (at !== target.value)
      untracked(() => choose({ target: referenceTo(columns, at), positive }));
    else if (positive !== choices.value.positive && positive !== selected.value?.positive)
      untracked(() => choose({ positive }));
  });
}
