import type { Client } from 'reqwell';
import { openApi } from 'reqwell/openapi';
import type { paths } from './generated/figma.ts';

/** Reads, writes and a failure. The test compiles this file, and then runs it. */
export const callFigma = async (client: Client) => {
  const api = openApi<paths>(client);
  const file = { file_key: 'a key' };
  const comment = { ...file, comment_id: '1' };

  const me = await api.Get('/v1/me');
  const { versions } = await api.Get('/v1/files/{file_key}/versions', { path: file, query: { page_size: 10 } });
  const { images } = await api.Get('/v1/images/{file_key}', {
    path: file,
    query: { ids: '1:2,1:3', scale: 1.5, format: 'svg', svg_include_id: true },
  });
  const { reactions } = await api.Get('/v1/files/{file_key}/comments/{comment_id}/reactions', {
    path: comment,
    hitSource: 'POST /v1/files/{file_key}/comments/{comment_id}/reactions',
  });
  await api.Post('/v1/files/{file_key}/comments/{comment_id}/reactions', { path: comment, body: { emoji: ':+1:' } });
  await api.Delete('/v1/files/{file_key}/comments/{comment_id}/reactions', { path: comment, query: { emoji: ':+1:' } });
  const webhook = await api.Post('/v2/webhooks', {
    body: { event_type: 'PING', context: 'team', context_id: '1', endpoint: 'http://127.0.0.1/', passcode: 'secret' },
  });
  await api.Delete('/v2/webhooks/{webhook_id}', { path: { webhook_id: webhook.id } });

  // Prism answers with the status that this header asks for.
  const missing = await api.Get('/v1/files/{file_key}/meta', { path: file, headers: { Prefer: 'code=404' } }).result();
  const error = missing.ok ? undefined : missing.error;
  const status: 404 | false = error?.kind === 'http' && error.status === 404 && error.body.status;

  return { email: me.email satisfies string, versions, images, reactions, status };
};
