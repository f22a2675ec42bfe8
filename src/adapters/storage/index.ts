export { indexedDbStorage } from './browser/indexed-db-storage.ts';
export { webStorage } from './browser/web-storage.ts';

export type { IndexedDbStorageOptions } from './browser/indexed-db-storage.ts';
export type { KeyValueStore } from './key-value-store.ts';
