import type { OpenLedger } from '../ledger.ts';

export interface CodeRules {
  resetTime: number;
  expireTime: number;
  maxAttempts: number;
}

interface Code {
  digest: string;
  /** The code itself, which is kept only if it is to be sent again. */
  text?: string;
}

/** Where one-time codes and their countdowns are kept. Each call is one atomic step. */
export interface CodeVault {
  /** Starts the key's countdown and gives 0, or gives the time left on the one that runs. */
  startCountdown(key: string, ticket: string): Promise<number>;
  /** Ends the countdown, if it is still the one that the ticket started. */
  cancelCountdown(key: string, ticket: string): Promise<unknown>;
  endCountdown(key: string): Promise<unknown>;
  keep(key: string, code: Code): Promise<unknown>;
  /** The text of the key's code, if it was kept. */
  recall(key: string): Promise<string | undefined>;
  /** Gives the code its whole time again but no more attempts, unless it has ended or been replaced. */
  prolong(key: string, digest: string): Promise<unknown>;
  /** Uses up the code if it is the right one, and else one attempt. */
  redeem(key: string, digest: string): Promise<boolean>;
}

export const createLedgerVault = ({ resetTime, expireTime, maxAttempts }: CodeRules, open: OpenLedger): CodeVault => {
  const countdowns = open<string>('countdown');
  const codes = open<Code & { attemptsLeft: number }>('code');
  return {
    startCountdown: (key, ticket) =>
      countdowns.update(key, running =>
        running
          ? [running, Math.max(1, running.expiresAt - Date.now())]
          : [resetTime > 0 ? { value: ticket, expiresAt: Date.now() + resetTime } : undefined, 0],
      ),
    cancelCountdown: (key, ticket) =>
      countdowns.update(key, running => [running?.value === ticket ? undefined : running, undefined]),
    endCountdown: key => countdowns.update(key, () => [undefined, undefined]),
    keep: (key, code) =>
      codes.update(key, () => [
        { value: { ...code, attemptsLeft: maxAttempts }, expiresAt: Date.now() + expireTime },
        undefined,
      ]),
    recall: key => codes.update(key, kept => [kept, kept?.value.text]),
    prolong: (key, digest) =>
      codes.update(key, kept => [
        kept?.value.digest === digest ? { ...kept, expiresAt: Date.now() + expireTime } : kept,
        undefined,
      ]),
    redeem: (key, digest) =>
      codes.update(key, kept => {
        if (!kept || kept.value.digest === digest) return [undefined, kept !== undefined];
        const attemptsLeft = kept.value.attemptsLeft - 1;
        return [attemptsLeft > 0 ? { ...kept, value: { ...kept.value, attemptsLeft } } : undefined, false];
      }),
  };
};
