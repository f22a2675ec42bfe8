import type { ClientSettings, Params } from '../../core/send/options.ts';
import { hasFunction, hasOwn, isNothing, isObject, type Fields } from '../../core/values/kinds.ts';
import { FLAG, nested, OBJECT, oneOf, readOptions, type Rules } from '../../core/values/options.ts';
import { Fault } from '../../core/wire/fault.ts';
import { flawOf } from '../../core/wire/plain-data.ts';
import { byName, readQuery } from '../../core/wire/query.ts';
import { writeParams } from '../../core/wire/url.ts';

interface Style {
  /** Default: `form`. */
  style?: 'form' | 'spaceDelimited' | 'pipeDelimited' | 'deepObject';
  /** Whether each item or field is a parameter of its own. Default: true for `form`, else false. */
  explode?: boolean;
}

/**
 * How arrays and objects are written in a query, in the words of the OpenAPI document.
 *
 * @example
 * const queryStyle: QueryStyle = { explode: false, byName: { filter: { style: 'deepObject' } } };
 */
export interface QueryStyle extends Style {
  /** The parameters that have a style of their own. */
  byName?: Record<string, Style>;
}

const DELIMITERS = { form: ',', spaceDelimited: '%20', pipeDelimited: '%7C' };

/** Throws for a style that OpenAPI does not have. */
export const readQueryStyle = (given: QueryStyle | undefined): QueryStyle => {
  const rules: Rules = { style: oneOf(...Object.keys(DELIMITERS), 'deepObject'), explode: FLAG };
  const chosen = readOptions<QueryStyle>('queryStyle', { ...rules, byName: OBJECT }, given, {});
  const named = Object.keys(chosen.byName ?? {}).map(name => [name, nested(`queryStyle of ${name}`, rules)]);
  return {
    ...chosen,
    byName: readOptions('queryStyle.byName', Object.fromEntries(named), chosen.byName, Object.create(null)),
  };
};

/** A style for this parameter goes before one for all. Of two such, the earlier does. */
const styleOf = (name: string, choices: QueryStyle[]): Style | undefined =>
  [...choices.map(choice => choice.byName?.[name]), ...choices].find(
    each => each && (each.style ?? each.explode) !== undefined,
  );

/** Whether a value is made of items or fields. A Date is text, and what is not plain data is left for the send to refuse. */
const hasParts = (value: unknown): value is object =>
  isObject(value) && !hasFunction(value, 'toJSON') && !flawOf(value);

const write = (fields: object): string => writeParams(fields, 'query');

const writeDelimited = (name: string, value: object, delimiter: string): string => {
  const entries = Object.entries(value).filter(([, item]) => !isNothing(item));
  const items: unknown[] = Array.isArray(value) ? entries.map(([, item]) => item) : entries.flat();
  if (items.some(hasParts)) throw new Fault('request', `query ${name} is nested, which needs the style deepObject`);
  const start = write({ [name]: '' });
  const texts = items.map(item => write({ [name]: item }).slice(start.length));
  // Escaped, a space or a pipe looks just like the delimiter, and the server would read two items.
  if (texts.some(text => text.includes(delimiter)))
    throw new Fault('request', `query ${name} has an item that holds its delimiter`);
  return texts.length > 0 ? start + texts.join(delimiter) : '';
};

const writeStyled = (
  name: string,
  value: object,
  { style = 'form', explode = style === 'form' }: Style = {},
): string => {
  if (style === 'deepObject') return write({ [name]: value });
  if (!explode) return writeDelimited(name, value, DELIMITERS[style]);
  return write(Array.isArray(value) ? { [name]: value } : value);
};

/**
 * Splits a query into the text for its styled values, and ordinary params for the rest.
 * The text goes into the URL. As a param, a comma between two items and one inside an item would be escaped alike.
 */
export const splitQuery = (
  query: Params | undefined,
  choices: QueryStyle[],
  client: ClientSettings,
): { text?: string; params?: Params } => {
  if (!hasParts(query) || Symbol.iterator in query) return { params: query };
  const params: Fields = { ...query };
  const texts: string[] = [];
  // Sorted, since the URL is part of the key. The fields of one value keep their order, which a server may go by.
  for (const [name, value] of Object.entries(query).sort(byName)) {
    const style = styleOf(name, choices);
    // The core writes an array in the default style.
    const isLeftToClient = !style && (Array.isArray(value) || client.paramsSerializer);
    if (!hasParts(value) || isLeftToClient) continue;
    texts.push(writeStyled(name, value, style));
    delete params[name];
  }
  const text = texts.filter(Boolean).join('&');
  // As ever, what a method gives replaces the client's param of that name.
  for (const name of [...Object.keys(query), ...readQuery(text).map(([written]) => written)])
    if (hasOwn(Object(client.params), name) && !hasOwn(params, name)) params[name] = null;
  return { text, params };
};
