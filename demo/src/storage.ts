// What outlives a reload, in this browser's IndexedDB. The page and its workers both write there.
import { clear, createStore, del, get, keys, set } from 'idb-keyval';

/** The name changes with the shape of the records, so that none from another release is misread. */
const store = createStore('wowa-gpu-1', 'kept');

type StorageKey = 'files' | 'form' | 'held' | 'threshold' | 'run' | 'checkpoint';

export async function keep(key: StorageKey, value: unknown): Promise<void> {
  await (value === undefined ? del(key, store) : set(key, value, store));
}

export async function recall<T>(key: StorageKey): Promise<T | undefined> {
  return get<T>(key, store);
}

export async function forgetAll(): Promise<void> {
  await clear(store);
}

export async function isKept(key: StorageKey): Promise<boolean> {
  return (await keys(store)).includes(key);
}
