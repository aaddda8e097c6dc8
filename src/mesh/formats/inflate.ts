import { Unzlib } from "fflate";

/** Compressed bytes per step of inflation, which bounds what a lying block can allocate. */
const INFLATE_STEP = 4096;

/** Whether a zlib stream fills `target` exactly and agrees with its checksum. */
export function inflateInto(packed: Uint8Array, target: Uint8Array): boolean {
  let filled = 0;
  const inflater = new Unzlib((chunk) => {
    target.set(chunk, filled); // Throws as soon as there is too much.
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += INFLATE_STEP) {
      inflater.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch {
    return false;
  }
  const checksum = packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0);
  return filled === target.length && adler32(target) === checksum;
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return 65536 * high + low;
}
