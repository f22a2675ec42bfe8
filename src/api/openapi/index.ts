export { openApi } from './open-api.ts';

export type { QueryStyle } from './query.ts';
export type { OpenApi, OpenApiDefaults } from './types.ts';
