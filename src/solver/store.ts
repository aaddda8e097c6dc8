import { checksum } from "./checksum.ts";
import type { Output } from "./monitor.ts";

/** The length and the CRC-32 of a record, a file that only grows, at a checkpoint. */
export interface Mark {
  file: string;
  length: number;
  checksum: number;
  /** Its last bytes, or all of them: those that no file is expected to hold after the run. */
  bytes?: Uint8Array;
}

/** An output that can go back to an earlier moment. */
export interface Store extends Output {
  /** Writes every record out, and gives its mark. */
  mark(options: { withBytes: boolean }): Mark[];
  /** Truncates the records to the marks, and removes all other files. It changes nothing if it refuses them. */
  rewind(marks: Mark[]): void;
  /** A record, if it has been begun. */
  read(file: string): Uint8Array | undefined;
  contents(): Record<string, Uint8Array>;
}

const encoder = new TextEncoder();

export function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? encoder.encode(data) : data;
}

export function concatenate(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Rows are joined in batches, since a small array costs more than the row that it holds. */
const ROWS_PER_BLOCK = 256;

export class MemoryStore implements Store {
  readonly #records = new Map<string, { blocks: Uint8Array[]; rows: Uint8Array[] }>();
  readonly #replaced = new Map<string, Uint8Array>();

  append(file: string, data: string | Uint8Array): void {
    const record = this.#records.get(file) ?? { blocks: [], rows: [] };
    this.#records.set(file, record);
    if (record.rows.push(toBytes(data)) < ROWS_PER_BLOCK) return;
    record.blocks.push(concatenate(record.rows.splice(0)));
  }

  has(file: string): boolean {
    return this.#records.has(file);
  }

  replace(file: string, data: string | Uint8Array): void {
    this.#replaced.set(file, toBytes(data));
  }

  mark(): Mark[] {
    return this.#joined().map(([file, bytes]) => {
      return { file, length: bytes.length, checksum: checksum(bytes), bytes };
    });
  }

  rewind(marks: Mark[]): void {
    this.#records.clear();
    this.#replaced.clear();
    for (const { file, length, bytes } of marks)
      if (bytes?.length === length) this.append(file, bytes);
  }

  read(file: string): Uint8Array | undefined {
    const record = this.#records.get(file);
    return record && concatenate([...record.blocks, ...record.rows]);
  }

  contents(): Record<string, Uint8Array> {
    return Object.fromEntries([...this.#joined(), ...this.#replaced]);
  }

  #joined(): [string, Uint8Array][] {
    return [...this.#records.keys()].map((file) => [file, this.read(file)!]);
  }
}
