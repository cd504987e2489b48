// What outlives a reload, in this browser's IndexedDB. The page and its workers both write there.
import { clear, createStore, delMany, get, keys, setMany } from 'idb-keyval';

const store = createStore('wowa-gpu-1', 'kept');

/** Each run has records of its own, so that no other run or tab writes over them. */
const RUN_PARTS = ['run', 'checkpoint', 'files'] as const;

/** A record that changes its shape gets a new key, so that none from another release is misread. */
type StorageKey =
  | 'files'
  | 'form'
  | 'result'
  | 'cut'
  | 'earlier'
  | `${(typeof RUN_PARTS)[number]}:${string}`
  | FormerKey;

export const FORMER_KEYS = ['held', 'threshold', 'run', 'checkpoint'] as const;
type FormerKey = (typeof FORMER_KEYS)[number];

/** Writes all of the records, or none. */
export async function keep(...records: [key: StorageKey, value: unknown][]): Promise<void> {
  await setMany(records, store);
}

export async function recall<T>(key: StorageKey): Promise<T | undefined> {
  return get<T>(key, store);
}

export async function forget(...gone: StorageKey[]): Promise<void> {
  await delMany(gone, store);
}

export async function forgetRun(id: string): Promise<void> {
  await forget(...RUN_PARTS.map((part) => `${part}:${id}` as const));
}

export async function forgetAll(): Promise<void> {
  await clear(store);
}

export async function keptRunIds(): Promise<string[]> {
  const all = await keys<string>(store);
  return [...new Set(all.flatMap((key) => key.split(':').slice(1)))];
}
