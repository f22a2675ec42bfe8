export { withRequestScope } from './request-scope.ts';
