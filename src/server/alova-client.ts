import type { Client } from '../core/send/client-types.ts';

/** Whether `createAlova` made the client, so that alova's defaults hold. Only such a client has its stores as fields. */
export const isAlovaClient = (client: Client): boolean => 'l2Cache' in client;
