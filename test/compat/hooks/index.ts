import { describe } from 'vitest';
import { withComponents } from '../support/components.ts';
import { differential } from '../support/differential.ts';
import { answers } from './answers.ts';
import { autoRequest } from './auto-request.ts';
import { captcha } from './captcha.ts';
import { fetcher } from './fetcher.ts';
import { form } from './form.ts';
import { middleware } from './middleware.ts';
import { pagination } from './pagination.ts';
import { request } from './request.ts';
import { retriable } from './retriable.ts';
import { sending } from './sending.ts';
import { serial } from './serial.ts';
import { sse } from './sse.ts';
import { uploader } from './uploader.ts';
import { watcher } from './watcher.ts';

/** One framework to a test file, since alova takes only one `statesHook` in a process. */
export const describeHooks = framework => {
  const ways = differential({ extend: withComponents(framework) });
  for (const [name, scenarios] of Object.entries({
    request,
    sending,
    answers,
    watcher,
    fetcher,
    pagination,
    retriable,
    middleware,
    autoRequest,
    form,
    serial,
    sse,
    uploader,
    captcha,
  }))
    describe(`${name} in ${framework.name}`, () => scenarios(ways, framework.name));
};
