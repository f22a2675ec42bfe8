import type { Entry } from '../../core/cache/entry.ts';
import type { Label } from '../../core/cache/labels.ts';
import type { Method } from '../../core/send/method.ts';
import { isSame, learn, type Asking, type Field } from './field.ts';
import type { Finding, Labeller } from './survey.ts';

/** An answer that holds records. */
export interface Holding {
  method: Method;
  labelOf: Labeller;
  asking: Asking;
  records: Set<Label>;
  /** The data that `records` was read from. */
  data: unknown;
}

interface KnownRecord {
  fields: Map<string, Field>;
  holders: Set<Entry>;
  /** How many of the latest answers hold it. */
  answers: number;
  /** Whether an edit may have given some holder other values than these. */
  isEdited?: boolean;
}

export interface Lesson {
  /** The records that have another value than was known. */
  changed: Set<Label>;
  /** Those of which some holder in memory has been edited, and so may differ too. */
  edited: Set<Label>;
}

/** A record that is a map by ids may bring new fields with every answer. */
const MOST_FIELDS = 10_000;

/** What one client knows of its records, and who holds each. A record is forgotten with its last holder. */
export class Register {
  readonly #records = new Map<Label, KnownRecord>();
  readonly #holdings = new Map<Entry, Holding>();
  readonly #latest: Set<Label>[] = [];
  readonly #answersKept: number;

  /** So many answers are remembered beyond their entries, for the slow requests that they have overtaken. */
  constructor(answersKept: number) {
    this.#answersKept = answersKept;
  }

  holdingOf(entry: Entry): Holding | undefined {
    return this.#holdings.get(entry);
  }

  fieldOf(record: Label, path: string): Field | undefined {
    return this.#records.get(record)?.fields.get(path);
  }

  holdersOf(records: Iterable<Label>): Map<Entry, Holding> {
    const holders = new Map<Entry, Holding>();
    for (const record of records) {
      for (const entry of this.#records.get(record)?.holders ?? []) {
        const holding = this.#holdings.get(entry);
        if (holding) holders.set(entry, holding);
      }
    }
    return holders;
  }

  /** Takes what an answer says. */
  learn(answer: Holding, findings: Finding[]): Lesson {
    const lesson: Lesson = { changed: new Set(), edited: new Set() };
    if (answer.records.size === 0) return lesson;
    for (const record of answer.records) {
      const known = this.#open(record);
      known.answers++;
      if (known.isEdited) lesson.edited.add(record);
      if (known.fields.size > MOST_FIELDS) known.fields.clear();
      known.isEdited = false;
    }
    for (const finding of findings) {
      const known = this.#open(finding.record);
      const before = known.fields.get(finding.path);
      const after = learn(before, finding, answer.asking);
      known.fields.set(finding.path, after);
      // One answer may hold a record twice, with a field that depends on where it stands.
      const hasChanged = before && before.at !== answer.asking.at && !isSame(before, after);
      if (hasChanged) lesson.changed.add(finding.record);
    }
    this.#latest.push(answer.records);
    const oldest = this.#latest.length > this.#answersKept ? this.#latest.shift() : undefined;
    for (const record of oldest ?? []) this.#release(record, known => known.answers--);
    return lesson;
  }

  noteEdit(records: Iterable<Label>): void {
    for (const record of records) this.#open(record).isEdited = true;
  }

  /** Says what an entry holds now, or with no holding that it is gone. */
  hold(entry: Entry, holding?: Holding): void {
    const earlier = this.#holdings.get(entry)?.records ?? [];
    if (holding) this.#holdings.set(entry, holding);
    else this.#holdings.delete(entry);
    for (const record of holding?.records ?? []) this.#open(record).holders.add(entry);
    for (const record of earlier)
      if (!holding?.records.has(record)) this.#release(record, known => known.holders.delete(entry));
  }

  /** Forgets the values of records that have changed elsewhere. */
  unlearn(records: Label[]): void {
    for (const record of records) this.#records.get(record)?.fields.clear();
  }

  #open(record: Label): KnownRecord {
    const known = this.#records.get(record) ?? { fields: new Map(), holders: new Set(), answers: 0 };
    this.#records.set(record, known);
    return known;
  }

  #release(record: Label, letGo: (known: KnownRecord) => void): void {
    const known = this.#open(record);
    letGo(known);
    if (known.holders.size === 0 && known.answers === 0) this.#records.delete(record);
  }
}
