// Stands between a library and the network, so that each run can check which requests were made.
import assert from 'node:assert/strict';
import { BASE_URL, bodyAt, JSON_HEADERS, range } from './data.js';

let requests = [];

const intercept = (baseURL, respond) => {
  globalThis.fetch = (input, init) => {
    const path = (input.url ?? input).slice(baseURL.length);
    requests.push(`${init?.method ?? input.method ?? 'GET'} ${path}`);
    return respond(path, input, init);
  };
};

export const stubFetch = (bodyFor = bodyAt, headers = JSON_HEADERS) =>
  intercept(BASE_URL, async path => new Response(bodyFor(path), { headers }));

const CHUNK_BYTES = 65_536;

/** A body that arrives in chunks. */
export const streamOf = bytes =>
  ReadableStream.from(
    range(Math.ceil(bytes.length / CHUNK_BYTES)).map(index =>
      bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    ),
  );

export const watchFetch = baseURL => {
  const realFetch = fetch;
  intercept(baseURL, (_path, input, init) => realFetch(input, init));
};

const sorted = lines => lines.toSorted((one, other) => (one < other ? -1 : 1));

/** Checks that exactly these requests were made since the last check, in any order. */
export const expectRequests = (paths, verb = 'GET') => {
  assert.deepEqual(sorted(requests), sorted(paths.map(path => `${verb} ${path}`)));
  requests = [];
};

export const rowPaths = ids => ids.map(id => `/rows/${id}`);
