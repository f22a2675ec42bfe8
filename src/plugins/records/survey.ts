import type { Label } from '../../core/cache/labels.ts';
import { isObject, isPlain, type Fields } from '../../core/values/kinds.ts';

/** Gives the label of an object that is a record. */
export type Labeller = (object: Fields) => Label | undefined;

/** What one answer says of one field of a record. */
export interface Finding {
  record: Label;
  /** Its name, after those of the plain objects that it lies in. */
  path: string;
  value: unknown;
  /** Set if the value is a record itself. */
  target?: Label;
}

export interface Survey {
  records: Set<Label>;
  findings: Finding[];
  /** The label of each object that is a record, so that the app is asked once for each. */
  labels: Map<object, Label>;
}

/** Deeper data is left as it is. */
export const DEEPEST = 64;

export const pathTo = (path: string, name: string): string => `${path}${name.length}:${name}`;

/** Finds the records in some data. Instances of classes are not entered. */
export const survey = (data: unknown, labelOf: Labeller): Survey => {
  const result: Survey = { records: new Set(), findings: [], labels: new Map() };
  const above = new Set<object>();

  /** Gives whether there is a record in the value. `record` is the one whose fields it holds, if any. */
  const visit = (value: unknown, record?: Label, path = ''): boolean => {
    if (!isObject(value) || above.has(value) || above.size > DEEPEST) return false;
    above.add(value);
    const holdsRecord = Array.isArray(value)
      ? value.filter(item => visit(item)).length > 0
      : isPlain(value) && visitFields(value, record, path);
    above.delete(value);
    return holdsRecord;
  };

  const visitFields = (object: Fields, outer: Label | undefined, outerPath: string): boolean => {
    const own = labelOf(object);
    const record = own ?? outer;
    let holdsRecord = own !== undefined;
    if (own) {
      result.records.add(own);
      result.labels.set(object, own);
    }
    for (const [name, value] of Object.entries(object)) {
      const path = record ? pathTo(own ? '' : outerPath, name) : '';
      const hasRecord = visit(value, record, path);
      holdsRecord ||= hasRecord;
      // Which rows a list holds is not for this to say.
      if (!record || value === undefined || (hasRecord && Array.isArray(value))) continue;
      result.findings.push({ record, path, value, target: isObject(value) ? result.labels.get(value) : undefined });
    }
    return holdsRecord;
  };

  visit(data);
  return result;
};
