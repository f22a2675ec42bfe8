import { captchaHook } from '../../hooks/captcha.ts';
import { warnOfNoEffect } from '../no-effect.ts';
import { bindWith, isForAlova } from './bind.ts';
import type { CaptchaHookConfig } from './types.ts';

export const alovaCaptchaHook = (): unknown => {
  const hook = captchaHook(bindWith()) as (source: unknown, config: unknown) => unknown;
  return (source: unknown, config?: CaptchaHookConfig) => {
    if (config?.immediate && isForAlova(source)) warnOfNoEffect('useCaptcha', 'immediate', 'Call `send`.');
    return hook(source, config);
  };
};
