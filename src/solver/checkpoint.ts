/**
 * The checkpoint format. All numbers are little-endian.
 *
 *     8 bytes   "MXWLDGCK"
 *     uint32    the format's version
 *     uint32    the header's length
 *     header    JSON in UTF-8: a `Checkpoint` with the length in bytes in place of each array
 *     arrays    the solver's, each monitor's, the records' bytes, then those in `derived`
 *     uint32    the CRC-32 of all before it
 *
 * In `derived`, a typed array stands as { "$": its type, "value": its length in bytes }, and a
 * number that JSON lacks as { "$": "Number", "value": its text }.
 */
import type { Derived } from "../base/derived.ts";
import { InputError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { bytesOf, checksum, chunksOf } from "./checksum.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { type Mark, toBytes } from "./store.ts";

const MAGIC = toBytes("MXWLDGCK");
/** In format 3, a spectral monitor's arrays may begin with those of its continuation. The file is otherwise as in format 2. */
const FORMAT = 3;
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAX_HEADER_BYTES = 2 ** 28;

const ARRAY_TYPES = {
  ...{ Float64Array, Float32Array, Int32Array, Uint32Array },
  ...{ Int16Array, Uint16Array, Int8Array, Uint8Array },
};

export interface EndedExcitation {
  steps: number;
  /** Why it ended before the case's end time, if it did. */
  stopped?: string;
}

/** All that a run needs to go on. Nothing in it depends on threads, ranks or the clock. */
export interface Checkpoint<Numbers = Float64Array, Bytes = Uint8Array> {
  /** Of the case as it was written. */
  fingerprint: Fingerprint;
  /** What was worked out from it. */
  derived?: Derived;
  /** The excitations that have ended. A run has one for each port that it drives. */
  earlierPasses?: readonly EndedExcitation[];
  /** Within the excitation under way. */
  step: number;
  stopped?: string;
  initialEnergy: number;
  solver: Numbers[];
  monitors: Numbers[][];
  /** Their names, since a later release may have monitors of its own among them. */
  monitorNames?: string[];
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
  const lengths = mapArrays(checkpoint, list, list);
  const header = toBytes(JSON.stringify({ ...lengths, derived: toJson(checkpoint.derived, list) }));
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
  if (format > FORMAT) {
    throw new InputError(
      `The checkpoint has format ${format}, but maxwell-dg ${VERSION} reads formats up to ${FORMAT}. ` +
        "It is damaged, or it needs the newer version that wrote it.",
    );
  }

  let checkpoint: Checkpoint;
  try {
    const text = new TextDecoder().decode(take(Math.min(headerBytes, MAX_HEADER_BYTES)));
    const header = JSON.parse(text) as Checkpoint<number, number>;
    checkpoint = mapArrays(header, (length) => new Float64Array(takeBuffer(length)), take);
    checkpoint.derived = fromJson(header.derived, takeBuffer) as Derived | undefined;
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

function toJson(value: unknown, list: (array: ArrayBufferView) => number): unknown {
  if (Object.is(value, -0)) return { $: "Number", value: "-0" };
  if (typeof value === "number" && !Number.isFinite(value))
    return { $: "Number", value: `${value}` };
  if (ArrayBuffer.isView(value))
    return { $: Reflect.get(value, Symbol.toStringTag), value: list(value) };
  if (Object(value) !== value) return value;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) {
    throw new TypeError(`A checkpoint holds only plain data, not ${String(value)}.`);
  }
  return mapValues(value as object, (inner) => toJson(inner, list));
}

function fromJson(json: unknown, takeBuffer: (length: number) => ArrayBuffer): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (!("$" in json)) return mapValues(json, (inner) => fromJson(inner, takeBuffer));
  const { $: type, value } = json as { $: keyof typeof ARRAY_TYPES | "Number"; value: number };
  return type === "Number" ? Number(value) : new ARRAY_TYPES[type](takeBuffer(value));
}

function mapValues(container: object, map: (value: unknown) => unknown): object {
  if (Array.isArray(container)) return container.map(map);
  return Object.fromEntries(Object.entries(container).map(([key, value]) => [key, map(value)]));
}

function damaged(how: string): InputError {
  return new InputError(`The checkpoint is damaged: ${how}. Use a copy, or start a new run.`);
}
