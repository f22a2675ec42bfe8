// The page's side of the tests: each store, and what it really holds.
import { createStore, entries, setMany } from 'idb-keyval';
import { starter, STORE_CONTRACT } from '../../support/store-contract.ts';

const inWebStorage = storage => ({
  open: library => library.webStorage(storage),
  dump: async () => Object.entries(storage).map(([key, text]) => [key, JSON.parse(text)]),
  fill: async records => records.forEach(([key, value]) => storage.setItem(key, JSON.stringify(value))),
});

const PLACES = {
  localStorage: inWebStorage(localStorage),
  sessionStorage: inWebStorage(sessionStorage),
  IndexedDB: {
    open: library => library.indexedDbStorage(),
    dump: () => entries(createStore('reqwell', 'records')),
    fill: records => setMany(records, createStore('reqwell', 'records')),
  },
};

const until = async check => {
  while (!(await check())) await new Promise(resolve => setTimeout(resolve, 5));
};

let copies = 0;

window.STORE_CONTRACT = STORE_CONTRACT;

window.use = (place, baseURL) => {
  const { open, dump, fill } = PLACES[place];
  const errors = [];
  const load = async () => {
    const url = `/library.js?copy=${++copies}`;
    const library = await import(url);
    return { library, store: open(library) };
  };
  return {
    errors,
    until,
    dump,
    fill,
    start: starter(load, baseURL, errors),
    records: async () => (await dump()).map(record => JSON.stringify(record)),
    setFormatVersion: async version => fill((await dump()).map(([key, value]) => [key, value.with(2, version)])),
  };
};
