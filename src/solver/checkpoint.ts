/**
 * The checkpoint format. All numbers are little-endian.
 *
 *     8 bytes   "MXWLDGCK"
 *     uint32    the format's version
 *     uint32    the header's length
 *     header    JSON in UTF-8: a `Checkpoint` with the length in bytes in place of each array
 *     arrays    the solver's, each monitor's, then the records' bytes
 *     uint32    the CRC-32 of all before it
 */
import { InputError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { bytesOf, checksum, chunksOf } from "./checksum.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { type Mark, toBytes } from "./store.ts";

const MAGIC = toBytes("MXWLDGCK");
const FORMAT = 1;
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAX_HEADER_BYTES = 2 ** 28;

/** All that a run needs to go on. Nothing in it depends on threads, ranks or the clock. */
export interface Checkpoint<Numbers = Float64Array, Bytes = Uint8Array> {
  fingerprint: Fingerprint;
  step: number;
  stopped?: string;
  initialEnergy: number;
  solver: Numbers[];
  monitors: Numbers[][];
  marks: (Omit<Mark, "bytes"> & { bytes?: Bytes })[];
}

/** Bytes that are read once, in order. There may be more than fit in one array. */
export interface ByteSource {
  length: number;
  fill(target: Uint8Array): void;
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  let offset = 0;
  return {
    length: bytes.length,
    fill: (target) => target.set(bytes.subarray(offset, (offset += target.length))),
  };
}

/** The file in parts, which share the memory of the checkpoint's arrays. */
export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const list = (array: ArrayBufferView): number => {
    arrays.push(...chunksOf(array));
    return array.byteLength;
  };
  const header = toBytes(JSON.stringify(mapArrays(checkpoint, list, list)));
  const parts = [MAGIC, bytesOf(Uint32Array.of(FORMAT, header.length)), header, ...arrays];
  const sum = parts.reduce((before, part) => checksum(part, before), 0);
  return [...parts, bytesOf(Uint32Array.of(sum))];
}

export function decodeCheckpoint(source: ByteSource): Checkpoint {
  let left = source.length;
  let sum = 0;
  const takeBuffer = (length: number): ArrayBuffer => {
    if (!Number.isInteger(length) || length < 0 || length > left) throw damaged("it is cut short");
    const buffer = new ArrayBuffer(length);
    for (const chunk of chunksOf(new DataView(buffer))) {
      source.fill(chunk);
      sum = checksum(chunk, sum);
    }
    left -= length;
    return buffer;
  };
  const take = (length: number): Uint8Array => new Uint8Array(takeBuffer(length));

  const preamble = take(PREAMBLE_BYTES);
  if (MAGIC.some((byte, i) => preamble[i] !== byte)) throw damaged("it does not begin as one does");
  const [format, headerBytes] = new Uint32Array(preamble.buffer, MAGIC.length);
  if (format !== FORMAT) {
    throw new InputError(
      `The checkpoint has format ${format}, but maxwell-dg ${VERSION} reads format ${FORMAT}. ` +
        "It is damaged, or it needs the newer version that wrote it.",
    );
  }

  let checkpoint: Checkpoint;
  try {
    const text = new TextDecoder().decode(take(Math.min(headerBytes, MAX_HEADER_BYTES)));
    const header = JSON.parse(text) as Checkpoint<number, number>;
    checkpoint = mapArrays(header, (length) => new Float64Array(takeBuffer(length)), take);
  } catch (error) {
    throw error instanceof InputError ? error : damaged("its header cannot be read");
  }
  const expected = sum;
  const [found] = new Uint32Array(take(CHECKSUM_BYTES).buffer);
  if (found !== expected || left > 0) throw damaged("its checksum is wrong");
  return checkpoint;
}

/** Visits the arrays in the order of the file. */
function mapArrays<A, B, C, D>(
  checkpoint: Checkpoint<A, B>,
  numbers: (array: A) => C,
  bytes: (array: B) => D,
): Checkpoint<C, D> {
  return {
    ...checkpoint,
    solver: checkpoint.solver.map(numbers),
    monitors: checkpoint.monitors.map((state) => state.map(numbers)),
    marks: checkpoint.marks.map((mark) => ({
      ...mark,
      bytes: mark.bytes === undefined ? undefined : bytes(mark.bytes),
    })),
  };
}

function damaged(how: string): InputError {
  return new InputError(`The checkpoint is damaged: ${how}. Use a copy, or start a new run.`);
}
