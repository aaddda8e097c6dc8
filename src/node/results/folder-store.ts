import * as fs from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../base/errors.ts";
import { CHUNK_BYTES, checksum } from "../../solver/checksum.ts";
import type { Fingerprint } from "../../solver/fingerprint.ts";
import { concatenate, type Mark, type Store, toBytes } from "../../solver/store.ts";
import {
  appendTo,
  checksumOfStart,
  reading,
  retrying,
  syncFile,
  syncFolder,
  writeAtomically,
  writing,
} from "./disk.ts";
import type { Manifest } from "./manifest.ts";

export const CHECKPOINT_FILE = "checkpoint.bin";

/** Rows wait to be written together, but not so long that a user who watches a file waits. */
const MOST_WAITING_BYTES = 2 ** 20;
const LONGEST_WAIT_MILLISECONDS = 1000;

/** Results as files in a folder. */
export class FolderStore implements Store {
  /**
   * Whether rows may wait, and an error with them, so that no monitor is cut off in mid-step and
   * no rank waits for one that has thrown. Whoever sets it must `flush` and look at `failure`.
   */
  buffered = false;
  /** The first write that failed. All later rows stay in memory, and go into any checkpoint. */
  failure?: Error;
  readonly #manifest: Manifest;
  readonly #fingerprint: Fingerprint;
  readonly #marks = new Map<string, Mark>();
  readonly #waiting = new Map<string, Uint8Array[]>();
  readonly #unsynced = new Set<string>();
  #waitingBytes = 0;
  #deadline = 0;

  /** It touches nothing until `rewind`. */
  constructor(manifest: Manifest, fingerprint: Fingerprint) {
    this.#manifest = manifest;
    this.#fingerprint = fingerprint;
  }

  append(file: string, data: string | Uint8Array): void {
    const bytes = toBytes(data);
    const mark = this.#marks.get(file) ?? { file, length: 0, checksum: 0 };
    mark.length += bytes.length;
    mark.checksum = checksum(bytes, mark.checksum);
    this.#marks.set(file, mark);
    this.#enqueue(file, bytes);
  }

  has(file: string): boolean {
    return this.#marks.has(file);
  }

  replace(file: string, data: string | Uint8Array): void {
    // The file may refer to records, as a .pvd does to its snapshots.
    this.flush(() => writeAtomically(this.#manifest.claim(file), [toBytes(data)]));
  }

  /** Writes the waiting rows, and then does `next`. */
  flush(next?: () => void): void {
    this.#tryToFlush(next);
    if (this.failure && !this.buffered) throw this.failure;
  }

  mark({ withBytes }: { withBytes: boolean }): Mark[] {
    this.#tryToFlush(() => {
      for (const path of this.#unsynced) syncFile(path);
      for (const folder of new Set([...this.#unsynced].map(dirname))) syncFolder(folder);
      this.#unsynced.clear();
    });
    return [...this.#marks.values()].map((mark) => {
      const unwritten = concatenate(this.#waiting.get(mark.file) ?? []);
      const onDisk = mark.length - unwritten.length;
      if (!withBytes || onDisk === 0) return { ...mark, bytes: unwritten };
      return {
        ...mark,
        bytes: concatenate([this.#read(mark.file).subarray(0, onDisk), unwritten]),
      };
    });
  }

  rewind(marks: Mark[]): void {
    const onDisk = marks.filter((mark) => lengthOnDisk(mark) > 0);
    for (const mark of onDisk) requireIntact(this.#manifest.pathOf(mark.file), mark);
    const kept = [CHECKPOINT_FILE, ...onDisk.map(({ file }) => file)];
    this.#manifest.reset(this.#fingerprint, kept);
    for (const held of [this.#marks, this.#waiting, this.#unsynced]) held.clear();
    this.failure = undefined;
    for (const mark of onDisk) {
      const path = this.#manifest.pathOf(mark.file);
      writing(path, () => retrying(() => fs.truncateSync(path, lengthOnDisk(mark))));
    }
    for (const { bytes, ...mark } of marks) {
      this.#marks.set(mark.file, mark);
      if (bytes?.length) this.#enqueue(mark.file, bytes);
    }
  }

  read(file: string): Uint8Array | undefined {
    if (!this.has(file)) return undefined;
    this.flush();
    return this.#read(file);
  }

  contents(): Record<string, Uint8Array> {
    this.flush();
    const files = [...this.#manifest.files].filter((file) => file !== CHECKPOINT_FILE);
    return Object.fromEntries(files.map((file) => [file, this.#read(file)]));
  }

  #enqueue(file: string, bytes: Uint8Array): void {
    if (!this.#waiting.get(file)?.push(bytes)) this.#waiting.set(file, [bytes]);
    this.#waitingBytes += bytes.length;
    const isDue = this.#waitingBytes > MOST_WAITING_BYTES || performance.now() > this.#deadline;
    if (isDue || !this.buffered) this.flush();
  }

  #tryToFlush(next?: () => void): void {
    if (this.failure) return;
    try {
      for (const [file, parts] of this.#waiting) {
        const path = this.#manifest.claim(file);
        appendTo(path, this.#waitingBytes > CHUNK_BYTES ? parts : [concatenate(parts)]);
        this.#waiting.delete(file);
        this.#unsynced.add(path);
      }
      this.#waitingBytes = 0;
      this.#deadline = performance.now() + LONGEST_WAIT_MILLISECONDS;
      next?.();
    } catch (error) {
      this.failure = error as Error;
    }
  }

  #read(file: string): Uint8Array {
    return reading(this.#manifest.pathOf(file), (source) => {
      const bytes = new Uint8Array(source.length);
      source.fill(bytes);
      return bytes;
    });
  }
}

function lengthOnDisk({ length, bytes }: Mark): number {
  return length - (bytes?.length ?? 0);
}

function requireIntact(path: string, mark: Mark): void {
  const exists = fs.existsSync(path);
  const start = exists ? checksumOfStart(path, lengthOnDisk(mark)) : undefined;
  if (start !== undefined && checksum(mark.bytes ?? new Uint8Array(), start) === mark.checksum)
    return;
  throw new InputError(
    `It has been ${exists ? "changed" : "removed"} since the checkpoint was made, so the run ` +
      "cannot add to it. Put it back as it was, or start a new run.",
    { file: path },
  );
}
