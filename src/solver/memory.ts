import { MEMORY_LIMIT } from "../backend/runtime/memory.ts";
import { bytesPerElement } from "../backend/space.ts";
import { InputError } from "../base/errors.ts";

/** For tables, scratch, ghost traces and samples. */
const ALLOWANCE = { bytes: 2 ** 24, share: 0.03 };

/** About how many bytes of WebAssembly memory a plain problem takes. */
export function memoryNeeded(elements: number, order: number): number {
  return Math.ceil(elements * bytesPerElement(order) * (1 + ALLOWANCE.share)) + ALLOWANCE.bytes;
}

/** Refuses a problem that one WebAssembly memory cannot hold, and says what it could. */
export function assertFits(elements: number, order: number): void {
  const fits = (order: number): boolean => memoryNeeded(elements, order) <= MEMORY_LIMIT;
  if (fits(order)) return;
  const count = (value: number): string => Math.floor(value).toLocaleString("en-US");
  const most = (MEMORY_LIMIT - ALLOWANCE.bytes) / (bytesPerElement(order) * (1 + ALLOWANCE.share));
  const lower = Array.from({ length: order }, (_, k) => k).findLast(fits);
  throw new InputError(
    `${count(elements)} elements at order ${order} need ${(memoryNeeded(elements, order) / 2 ** 30).toFixed(1)} GiB, ` +
      `and WebAssembly has 4 GiB. Use at most ${count(most)} elements, ` +
      `${lower === undefined ? "" : `order ${lower}, `}or several processes with --mpi.`,
  );
}
