/** Stretches of memory, packed end to end for the way between a page and its mirror. */
import type { Extent } from "./memory.ts";
import type { Program } from "./program.ts";

/** A program to run. The parcel comes with its inputs and goes back with its outputs. */
export interface Order extends Program {
  parcel: ArrayBuffer;
  /** The bytes of memory in use. */
  top: number;
  scratch: number;
}

export function sizeOf(extents: Extent[]): number {
  return extents.reduce((sum, { bytes }) => sum + bytes, 0);
}

export function gather(memory: Uint8Array, extents: Extent[], parcel: ArrayBuffer): void {
  let at = 0;
  for (const { start, bytes } of extents) {
    new Uint8Array(parcel, at, bytes).set(memory.subarray(start, start + bytes));
    at += bytes;
  }
}

export function scatter(memory: Uint8Array, extents: Extent[], parcel: ArrayBuffer): void {
  let at = 0;
  for (const { start, bytes } of extents) {
    memory.set(new Uint8Array(parcel, at, bytes), start);
    at += bytes;
  }
}
