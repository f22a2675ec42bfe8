import { spawn } from 'node:child_process';
import { createClient } from 'reqwell';
import { afterAll, beforeAll } from 'vitest';
import { inFolder } from './documents.ts';

const addressOf = child =>
  new Promise((resolve, reject) => {
    let output = '';
    const read = chunk => {
      output += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject).on('exit', () => reject(new Error(`Prism has ended:\n${output}`)));
  });

/** Serves a document for one suite. The function that it gives makes a client, and lists what Prism objects to. */
export const withPrism = document => {
  let child;
  let baseURL;
  beforeAll(async () => {
    const flags = ['--host', '127.0.0.1', '--port', '0', '--multiprocess=false'];
    child = spawn(inFolder('node_modules/.bin/prism'), ['mock', document, ...flags]);
    baseURL = await addressOf(child);
  });
  afterAll(() => void child.kill());

  return (options = {}) => {
    const violations = [];
    const onResponse = ({ headers }, { config }) => {
      for (const { location, message } of JSON.parse(headers.get('sl-violations') ?? '[]'))
        violations.push(`${config.name}: ${location.join('.')}: ${message}`);
    };
    return { client: createClient({ baseURL, plugins: [{ name: 'violations', onResponse }], ...options }), violations };
  };
};
