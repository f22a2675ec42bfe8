import type { Client } from '../core/send/client-types.ts';
import { isPlain } from '../core/values/kinds.ts';
import { isSafeVerb } from '../core/wire/request.ts';
import { createCall } from './call.ts';
import { parseRoute, type Route } from './route.ts';
import { checkSchemas } from './schema.ts';
import type {
  Api,
  ApiDefaults,
  BodylessRoute,
  DataFor,
  Endpoint,
  EndpointSpec,
  EndpointTree,
  ErrorsFor,
  HeadersFor,
  InputFor,
} from './types.ts';

/** Refuses a misspelt field, which a type parameter would let through. */
type Only<Given, Known> = { [Name in Exclude<keyof Given, Known>]: never };

type FieldsFor<Text> = Exclude<keyof EndpointSpec, Text extends BodylessRoute ? 'body' : never>;

/**
 * Describes one route. Its spec holds schemas, and any method config that all its calls share.
 *
 * @example
 * const get = endpoint('GET /users/:id', { response: User, errors: { 404: typed<{ message: string }>() } });
 */
export const endpoint = <Text extends Route, const Spec extends EndpointSpec = {}>(
  route: Text,
  spec: Spec & Only<Spec, FieldsFor<Text>> = {} as never,
): Endpoint<InputFor<Text, Spec>, DataFor<Spec>, ErrorsFor<Spec>> => {
  if (isSafeVerb(parseRoute(route).type) && spec.body) {
    throw new TypeError(`endpoint "${route}": this verb has no body. Use query, or POST.`);
  }
  checkSchemas(`endpoint "${route}"`, spec);
  return { route, spec };
};

const checkDefaults = (defaults: EndpointSpec): void => {
  const misplaced = (['path', 'query', 'body', 'response'] as const).find(part => defaults[part]);
  if (misplaced) throw new TypeError(`defineApi: ${misplaced} belongs on an endpoint, not in the defaults.`);
  checkSchemas('defineApi', defaults);
};

const bindTree = (client: Client, tree: EndpointTree, defaults: ApiDefaults, prefix = ''): object =>
  Object.fromEntries(
    Object.entries(tree).map(([field, node]) => {
      const name = prefix + field;
      if (!isPlain(node)) throw new TypeError(`defineApi: ${name} must be an endpoint(...), or an object of them.`);
      return [
        field,
        typeof node.route === 'string'
          ? createCall(client, name, node as unknown as Endpoint, defaults)
          : bindTree(client, node as EndpointTree, defaults, `${name}.`),
      ];
    }),
  );

/**
 * Turns a tree of endpoints into a tree of functions that make methods, each named by its place.
 *
 * @example
 * const api = defineApi(client, { users: { get: endpoint('GET /users/:id', { response: User }) } });
 * const user = await api.users.get({ path: { id: 1 } });
 */
export const defineApi = <Tree extends EndpointTree, const Defaults extends ApiDefaults = {}>(
  client: Client,
  tree: Tree,
  defaults: Defaults & Only<Defaults, keyof ApiDefaults> = {} as never,
): Api<Tree, ErrorsFor<Defaults>, HeadersFor<Defaults>> => {
  checkDefaults(defaults);
  return bindTree(client, tree, defaults) as Api<Tree, ErrorsFor<Defaults>, HeadersFor<Defaults>>;
};
