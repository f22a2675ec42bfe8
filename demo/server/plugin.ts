import type { Plugin } from 'vite';
import { createDemoApi } from './api.ts';

export const demoApi = (): Plugin => ({
  name: 'demo-api',
  configureServer: server => void server.middlewares.use(createDemoApi()),
});
