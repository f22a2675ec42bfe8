export { defineApi, endpoint } from './define-api.ts';
export { match } from './match.ts';
export { typed } from './schema.ts';

export type { Schema, StandardSchema } from './schema.ts';
export type { Api, ApiDefaults, Call, Endpoint, EndpointSpec, InferData, InferError, InferInput } from './types.ts';
