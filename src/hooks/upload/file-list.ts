import { allClients } from '../../core/client/clients.ts';
import { copy, hasSameItems } from '../../core/values/copy.ts';
import { isObject } from '../../core/values/kinds.ts';
import { currentUserOf, type User } from '../../credentials/user.ts';
import type { UploadItem, UploaderFields } from './types.ts';

export const WAITING = 0;
export const UPLOADING = 1;
export const DONE = 2;
export const FAILED = 3;

type Fields = Omit<UploadItem, 'id'>;

/** One file of the list. */
export interface Slot {
  item: UploadItem;
  /** Whether its `src` is to be an object URL. */
  isLinked: boolean;
  /** Who was using each client as it was appended. Which of them it goes to is not known before it is uploaded. */
  users: User[];
  /** Set from the call of `upload` until its request has ended. */
  upload?: { abort(): void };
}

let lastId = 0;

/** The id is not enumerable, so that items compare and serialize by what they say of the file. */
const toItem = (id: number, fields: Fields): UploadItem =>
  Object.defineProperty(fields, 'id', { value: id }) as UploadItem;

/** An uploader's files, with the object URLs that it has made for them. */
export class FileSlots {
  slots: Slot[] = [];
  /** Object URLs last only while the hook is mounted. */
  #isLinking = true;

  add(files: Pick<Fields, 'file' | 'src'>[], localLink: boolean, start = this.slots.length): void {
    const users = allClients().map(currentUserOf);
    const added = files.map(({ file, src }): Slot => {
      const progress = { uploaded: 0, total: file?.size ?? 0 };
      return {
        item: toItem(++lastId, { file, src, status: file ? WAITING : DONE, progress }),
        isLinked: localLink && !src,
        users,
      };
    });
    this.slots.splice(start, 0, ...added);
    if (this.#isLinking) for (const slot of added) this.#link(slot);
  }

  remove(slots: Slot[]): void {
    this.slots = this.slots.filter(slot => !slots.includes(slot));
    for (const slot of slots) this.#unlink(slot);
  }

  change(slot: Slot, changes: Partial<Fields>): void {
    slot.item = toItem(slot.item.id, { ...slot.item, ...changes });
  }

  replaceSrc(slot: Slot, src: string): void {
    this.#unlink(slot);
    slot.isLinked = false;
    this.change(slot, { src });
  }

  /** Gives whether any item has changed. */
  setLinking(isLinking: boolean): boolean {
    if (isLinking === this.#isLinking) return false;
    this.#isLinking = isLinking;
    for (const slot of this.slots) {
      if (isLinking) this.#link(slot);
      else this.#unlink(slot);
    }
    return this.slots.some(slot => slot.isLinked);
  }

  /** The slots of these items or indexes, each once. An item may be one from an earlier render. */
  find(action: string, targets: unknown[]): Slot[] {
    const slotOf = (target: unknown): Slot => {
      const isItem = isObject(target) && 'id' in target;
      const slot = isItem ? this.slots.find(({ item }) => item.id === target.id) : this.slots[target as number];
      if (slot && (isItem || typeof target === 'number')) return slot;
      throw new RangeError(`${action}: pass an item of fileList or its index, or nothing for all.`);
    };
    return [...new Set(targets.map(slotOf))];
  }

  fields(earlier?: UploaderFields): UploaderFields {
    const items = this.slots.map(slot => slot.item);
    const begun = this.slots
      .filter(slot => slot.upload ?? slot.item.status !== WAITING)
      .map(slot => slot.item.progress);
    const sum = (name: 'uploaded' | 'total'): number => begun.reduce((total, progress) => total + progress[name], 0);
    return {
      fileList: earlier && hasSameItems(items, earlier.fileList) ? earlier.fileList : items,
      file: items[0],
      progress: copy({ uploaded: sum('uploaded'), total: sum('total') }, earlier?.progress),
      successCount: items.filter(item => item.file && item.status === DONE).length,
      failCount: items.filter(item => item.status === FAILED).length,
      error: items.find(item => item.error)?.error,
      uploading: this.slots.some(slot => slot.upload),
    };
  }

  #link(slot: Slot): void {
    const { file } = slot.item;
    if (slot.isLinked && file) this.change(slot, { src: URL.createObjectURL(file) });
  }

  #unlink(slot: Slot): void {
    const { src } = slot.item;
    if (!slot.isLinked || !src) return;
    URL.revokeObjectURL(src);
    this.change(slot, { src: undefined });
  }
}
