const LF = 10;
const CR = 13;

const NO_BYTES = /* @__PURE__ */ new Uint8Array();

/** Cuts bytes into lines, which end in LF, CR or both. No character of UTF-8 has either byte within it. */
export class LineSplitter {
  /** How many bytes the line has that is not finished yet. */
  unfinishedBytes = 0;
  /** Starts with those bytes, and has room for more. */
  #buffer = NO_BYTES;
  #lastByte: number | undefined;

  /** The lines that this chunk finishes, without their ends. */
  split(chunk: Uint8Array): Uint8Array[] {
    const lines: Uint8Array[] = [];
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (byte !== LF && byte !== CR) continue;
      // A CR ends its line at once, since the server may have nothing more to say for a long time.
      const followsCR = (index === 0 ? this.#lastByte : chunk[index - 1]) === CR;
      if (byte === CR || !followsCR) lines.push(this.finish(start === index ? NO_BYTES : chunk.subarray(start, index)));
      start = index + 1;
    }
    this.#append(chunk.subarray(start));
    this.#lastByte = chunk.at(-1) ?? this.#lastByte;
    return lines;
  }

  /** Gives the unfinished line, with these bytes as its last. */
  finish(rest: Uint8Array = NO_BYTES): Uint8Array {
    if (this.unfinishedBytes === 0) return rest;
    this.#append(rest);
    const line = this.#buffer.subarray(0, this.unfinishedBytes);
    this.#buffer = NO_BYTES;
    this.unfinishedBytes = 0;
    return line;
  }

  #append(bytes: Uint8Array): void {
    const length = this.unfinishedBytes + bytes.length;
    if (length > this.#buffer.length) {
      // Doubled, or a long line that comes in small chunks would be copied for each of them.
      const larger = new Uint8Array(length * 2);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.unfinishedBytes);
    this.unfinishedBytes = length;
  }
}
