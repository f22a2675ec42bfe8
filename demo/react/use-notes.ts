import { useEffect, useState } from 'react';
import {
  bootSilentFactory,
  filterSilentMethods,
  onSilentSubmitFail,
  type SilentMethod,
} from 'reqwell/offline';
import { useAutoRequest, useSQRequest } from 'reqwell/react';
import { api, client } from '../api.ts';
import type { NewNote } from '../schemas.ts';

export type Draft = NewNote & { id?: number; isDeleted?: boolean; isWaiting?: boolean };

bootSilentFactory({ client });

function saveNote({ id, key, text, isDeleted }: Draft) {
  if (!id) return api.notes.add({ body: { key, text } });
  if (isDeleted) return api.notes.remove({ path: { id } });
  return api.notes.update({ path: { id }, body: { key, text } });
}

/** The server's notes, with the writes that are still queued laid over them. */
export function useNotes() {
  const [queue, setQueue] = useState<SilentMethod<Draft>[]>([]);
  const readQueue = () => filterSilentMethods<Draft>(/^notes\./).then(setQueue);
  useEffect(() => {
    void readQueue();
    return onSilentSubmitFail(readQueue);
  }, []);

  // A write that went through stays laid over the list until the fresh list has come.
  const list = useAutoRequest(api.notes.list(), { initialData: [] }).onSuccess(readQueue);

  const save = useSQRequest(saveNote, {
    immediate: false,
    behavior: 'silent',
    // A new note's id is a placeholder, which later writes may use like a real one.
    silentDefaultResponse: () => ({ id: 0 }),
    backoff: { delay: 500, multiplier: 2, maxDelay: 2000 },
  })
    .onBeforePushQueue(({ silentMethod, data, args: [draft] }) => {
      silentMethod!.reviewData = { id: data!.id, ...draft, isWaiting: true };
    })
    .onSuccess(readQueue);

  const notes = new Map<string, Draft>(list.data.map(note => [note.key, note]));
  for (const { reviewData, failure } of queue) {
    if (reviewData && !failure) notes.set(reviewData.key, reviewData);
  }

  return {
    notes: [...notes.values()].filter(note => !note.isDeleted),
    refused: queue.filter(write => write.failure),
    discard: (write: SilentMethod<Draft>) => write.remove().then(readQueue),
    list,
    save,
  };
}
