export { withRequestScope, type ScopeOptions } from './request-scope.ts';
