import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { openApi } from 'reqwell/openapi';
import { describe, expect, it } from 'vitest';
import { failureOf } from '../support/setup.ts';
import { FIGMA, generate, inFolder, SHOP } from './documents.ts';
import { callFigma } from './figma-calls.ts';
import { withPrism } from './prism.ts';

describe("Figma's document", () => {
  const connect = withPrism(FIGMA);
  const headers = { 'X-Figma-Token': 'token' };

  it('gives types that the calls compile against', () => {
    generate(FIGMA, 'figma');
    const compiled = spawnSync(inFolder('node_modules/.bin/tsc'), ['-p', inFolder('.')], { encoding: 'utf8' });
    expect(compiled).toMatchObject({ stdout: '', status: 0 });
  });

  it('is called with no violation', async () => {
    const { client, violations } = connect({ headers });
    expect(await callFigma(client)).toEqual({
      email: expect.any(String),
      versions: expect.any(Array),
      images: expect.any(Object),
      reactions: expect.any(Array),
      status: 404,
    });
    expect(violations).toEqual([]);
  });

  it('would show a violation', async () => {
    const { client, violations } = connect({ headers });
    await failureOf(openApi(client).Post('/v2/webhooks', { body: {} }));
    expect(violations).toContainEqual(expect.stringContaining('event_type'));
  });
});

describe('the pet shop', () => {
  const connect = withPrism(SHOP);
  const [list, range] = [[1, 2], { min: 1, max: 2 }];
  // Without `rooms`: Prism does not split `1%202`, which is how OpenAPI writes `spaceDelimited`.
  const query = { text: 'a b', ages: list, ids: list, cages: list, weight: range, height: range, price: range };

  it('has the types that the other suites use', async () => {
    await expect(readFileSync(generate(SHOP, 'shop'), 'utf8')).toMatchFileSnapshot('../fixtures/openapi/shop.ts');
  });

  const byName = {
    ids: { explode: false },
    cages: { style: 'pipeDelimited' },
    height: { explode: false },
    price: { style: 'deepObject' },
  };

  it('takes its query styles with no violation', async () => {
    const { client, violations } = connect();
    await openApi(client, { queryStyle: { byName } }).Get('/search', { query });
    expect(violations).toEqual([]);
  });

  it.each([
    ['ids', { style: 'pipeDelimited' }],
    ['price', { explode: false }],
    ['cages', { explode: false }],
    ['height', { style: 'pipeDelimited' }],
  ])('refuses %s as %o', async (name, style) => {
    const api = openApi(connect().client, { queryStyle: { byName } });
    const { body } = await failureOf(api.Get('/search', { query, queryStyle: { byName: { [name]: style } } }));
    expect(body.validation[0].location).toContain(name);
  });

  it('takes every kind of body with no violation', async () => {
    const { client, violations } = connect();
    const api = openApi(client);
    const path = { petId: 1 };
    const photo = new File(['png'], 'rex.png', { type: 'image/png' });
    const as = type => ({ 'Content-Type': type });
    await api.Post('/login', { body: { user: 'a&b', days: 2 }, headers: as('application/x-www-form-urlencoded') });
    await api.Post('/pets/{petId}/photos', {
      path,
      body: { photo, size: 'small' },
      headers: as('multipart/form-data'),
    });
    await api.Patch('/pets/{petId}', { path, body: { name: 'Rex' }, headers: as('application/merge-patch+json') });
    await api.Put('/pets/{petId}', { path, body: { name: 'Rex' }, headers: { 'If-Match': '1' } });
    await api.Put('/pets/{petId}/name', { path, body: 'Rex' });
    await api.Put('/pets/{petId}/portrait', { path, body: photo });
    expect(violations).toEqual([]);
  });
});
