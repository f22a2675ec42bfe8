import { isolate } from './callbacks.ts';

type Listener<Event> = (event: Event) => unknown;

/** Tells listeners of the events of one union. What a listener throws is only reported. */
export class Events<Event extends { type: string }> {
  /** The lists are replaced and never edited, so a listener may come or go while one is being told. */
  readonly #listeners: Partial<Record<Event['type'], Listener<Event>[]>> = {};

  /** Returns a function that removes the listener. */
  on<Type extends Event['type']>(type: Type, listener: Listener<Extract<Event, { type: Type }>>): () => void {
    this.#listeners[type] = [...(this.#listeners[type] ?? []), listener as Listener<Event>];
    return () => {
      this.#listeners[type] = this.#listeners[type]?.filter(other => other !== listener);
    };
  }

  isHeard(type: Event['type']): boolean {
    return Boolean(this.#listeners[type]?.length);
  }

  /** Calls the listeners at once, and gives a promise for the work of each. */
  emit(event: Event): Promise<void>[] {
    return this.#listeners[event.type as Event['type']]?.map(listener => isolate(() => listener(event))) ?? [];
  }
}
