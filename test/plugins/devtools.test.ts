import { devtools } from 'reqwell/devtools';
import { describe, expect, it } from 'vitest';
import { setup } from '../support/setup.ts';

describe('devtools without a document', () => {
  it('takes no part in requests', async () => {
    const plugin = devtools({ open: true });
    const { client } = await setup({ plugins: [plugin] });
    expect(await client.Get('/todos')).toEqual({ count: 1 });
    expect(Object.keys(plugin)).toEqual(['name', 'remove']);
  });

  it('refuses an `open` that is not a boolean', () => {
    expect(() => devtools({ open: 'yes' })).toThrow('devtools: open must be true or false, not yes.');
  });
});
