import { batch, computed, signal } from '@preact/signals';
import { positionOf, referenceTo } from '../text/command.js';
import { Client } from '../worker/client.js';
import type { Files } from '../worker/reading.js';
import type { ColumnOptions, Tables } from '../worker/sheet.js';
import { derived } from './derived.js';
import { attempt, job, view } from './page.js';

/** A file that was read, with the worker that holds it. */
export interface Opened extends Tables {
  files: Files;
  isExample: boolean;
  client: Client;
}

/** What the user chose, as options of the library, which decides whatever is left out. */
export type ColumnChoices = Omit<ColumnOptions, 'auto' | 'flexible'>;

/** The options that give a column a job other than being an input. */
export const ROLES = ['query', 'weight', 'group', 'time', 'foldColumn'] as const;

export const opened = signal<Opened | undefined>();
/** The last files asked for. If they failed, the file settings still apply to them. */
export const asked = signal<Files | undefined>();
export const reader = signal<Client | undefined>();
export const choices = signal<ColumnChoices>({});
export const auto = signal(true);
export const flexible = signal(true);

/** Pairs and categories are learned with the curves, and a fixed scale takes the place of those. */
export const learnsCurves = computed(() => auto.value && choices.value.scale === undefined);

/** Rankings are scaled within their queries, and have no pairs or categories. */
export const mayBeFlexible = computed(
  () =>
    learnsCurves.value && choices.value.query === undefined && !opened.value?.data.joined?.ranking,
);

/** As text, so that a choice that leaves the columns alone does not check them again. */
const columnsText = computed(() => {
  const { categories, increasing, ...others } = choices.value;
  const isFlexible = mayBeFlexible.value && flexible.value;
  return JSON.stringify({
    auto: auto.value,
    // An increasing input has no special codes, so there a code is still taken as missing.
    ...(isFlexible && { flexible: true, increasing }),
    ...others,
    ...(learnsCurves.value && { categories }),
  });
});
export const columnOptions = computed(() => JSON.parse(columnsText.value) as ColumnOptions);

export const checked = derived(() => {
  const options = columnOptions.value;
  return opened.value?.client.call(({ sheet }) => sheet.check(options));
}, opened);
export const selected = computed(() => checked.value.value?.selected);

const dataColumns = computed(() => opened.value?.data.columns ?? []);
export const targetColumns = computed(() => opened.value?.expected?.columns ?? dataColumns.value);

/** The position of the target, among the columns of the table that holds it. */
export const target = computed(() => {
  const columns = targetColumns.value;
  const chosen = positionOf(columns, choices.value.target);
  // Columns that are refused give no selection, but may still give the target that was taken.
  const taken = checked.value.value?.findings.find(
    (it) => it.applied && it.kind === 'likelier-target',
  );
  const found = columns.findLastIndex(
    ({ name }) => name === (selected.value?.target ?? taken?.column),
  );
  return [chosen, found].find((at) => at >= 0) ?? columns.length - 1;
});

/** The target's position in the data, or -1 if it is in another file only. */
export const targetInData = computed(() =>
  opened.value?.expected
    ? dataColumns.value.findIndex(({ name }) => name === selected.value?.target)
    : target.value,
);

/** The positions of the inputs. A tick shows at once, before the library has answered. */
export const inputs = computed(() => {
  const { columns: named, ignore = [] } = choices.value;
  if (named) return named.map(place);
  const others = new Set([...ignore, ...ROLES.map((role) => choices.value[role])].map(place));
  const used = selected.value?.columns;
  return dataColumns.value.flatMap(({ name, kind }, at) =>
    (used?.includes(name) ?? kind === 'number') && at !== targetInData.value && !others.has(at)
      ? [at]
      : [],
  );
});

/** Until the library has answered, the inputs that it is to choose are a guess. */
export const areInputsKnown = computed(() => !!choices.value.columns || !checked.value.pending);

export function place(reference: string | undefined): number {
  return positionOf(dataColumns.value, reference);
}

export function reference(position: number): string {
  return referenceTo(dataColumns.value, position);
}

/** A column has one job, so one that gets another leaves the lists that it was in. */
export function choose(change: ColumnChoices): void {
  const next = { ...choices.value, ...change };
  const taken = [
    opened.value?.expected ? undefined : change.target,
    ...ROLES.map((role) => change[role]),
  ].map(place);
  const without = (list: readonly string[] | undefined, gone: number[]): string[] | undefined =>
    list?.filter((name) => !gone.includes(place(name)));
  const ignore = without(next.ignore, [...taken, ...(change.columns ?? []).map(place)]) ?? [];
  const columns = without(next.columns, [...taken, ...ignore.map(place)]);
  const categories = without(next.categories, [...taken, ...ignore.map(place)])?.filter(
    (name) => columns?.map(place).includes(place(name)) ?? true,
  );
  choices.value = {
    ...next,
    categories: categories?.length ? categories : undefined,
    ...(change.target !== undefined && { positive: change.positive }),
    columns,
    ignore: columns || ignore.length === 0 ? undefined : ignore,
  };
}

export function chooseInput(position: number, used: boolean): void {
  const others = inputs.value.filter((at) => at !== position);
  const positions = used ? [...others, position].sort((a, b) => a - b) : others;
  choose({ columns: positions.map(reference) });
}

interface Opening {
  isExample?: boolean;
  /** Those that were made for this file before a reload. */
  kept?: ColumnChoices;
}

export function titleOf({ data, more = [] }: Files): string {
  return more.length === 0 ? data.name : `${more.length + 1} files`;
}

/** A file that holds the target is no longer one of several files of scores. */
export function withTargetFile(files: Files, expected: File): Files {
  const all = [files.data, ...(files.more ?? [])];
  const same = all.findIndex(({ name, size }) => name === expected.name && size === expected.size);
  if (same < 0 || all.length === 1) return { ...files, expected };
  const [data, ...more] = all.toSpliced(same, 1);
  return { ...files, data, more, names: files.names?.toSpliced(same, 1), expected };
}

/** The data that is open stays so, unless the new files can be read. */
export function openFiles(given: Files, { isExample, kept }: Opening = {}): Promise<void> {
  return attempt(`Could not open ${titleOf(given)}`, async () => {
    if (job.value) throw new Error(`The page is still ${job.value}. Stop that first.`);
    reader.value?.close();
    const client = new Client();
    batch(() => {
      asked.value = given;
      reader.value = client;
      if (!kept) view.value = 'data';
    });
    try {
      const { targetAt, ...tables } = await client.call(({ sheet }) => sheet.open(given));
      const files =
        targetAt === undefined
          ? given
          : withTargetFile(given, [given.data, ...(given.more ?? [])][targetAt]);
      const before = opened.value;
      const isSame = before?.files.data === files.data;
      const { scale, missing, na } = choices.value;
      batch(() => {
        asked.value = files;
        opened.value = {
          files,
          ...tables,
          client,
          isExample: isExample ?? (isSame && before.isExample),
        };
        choices.value = kept ?? (isSame ? { scale, missing, na } : {});
      });
      before?.client.close();
    } catch (error) {
      client.close();
      throw error;
    } finally {
      if (reader.value === client) reader.value = undefined;
    }
  });
}

export function openExample(kept?: ColumnChoices): Promise<void> {
  return attempt('Could not load the example', async () => {
    const before = asked.value;
    const { default: text } = await import('../../../examples/spam.csv?raw');
    const data = new File([text], 'spam.csv', { type: 'text/csv' });
    if (asked.value === before) await openFiles({ data, options: {} }, { isExample: true, kept });
  });
}
