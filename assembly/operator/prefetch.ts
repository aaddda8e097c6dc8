// WebAssembly has no prefetch instruction, and a stage meets its cache misses a few at a time. So on
// a large mesh, tight loops first read a word of every line that a block of elements will need, and
// the misses overlap.
import { SIDE_BITS, Space } from "../space";

const CACHE_LINE: usize = 64;

/** This much of a state, behind the block, has just been read. */
const RECENT: usize = 256 * 1024;

/** Returns a value that depends on all it read, so that no compiler drops the reads. */
export function prefetch(space: Space, input: usize, previous: usize, first: i32, last: i32): u32 {
  const bytes = space.elementBytes;
  const start = <usize>first * bytes;
  const end = <usize>last * bytes;
  let seen = touch(changetype<usize>(space.element(first)), changetype<usize>(space.element(last)));
  for (let at = start; at < end; at += CACHE_LINE)
    seen ^= load<u32>(input + at) ^ load<u32>(previous + at);

  for (let slot = first; slot < last; slot++) {
    for (let face = 0; face < 4; face++) {
      const other = space.element(slot).face(face).across & ~SIDE_BITS;
      const cached = other + RECENT - start < RECENT + end - start;
      if (!cached && other < space.zeros) seen ^= touch(input + other, input + other + bytes);
    }
  }
  return seen;
}


@inline
function touch(from: usize, to: usize): u32 {
  let seen: u32 = 0;
  for (let at = from; at < to; at += CACHE_LINE) seen ^= load<u32>(at);
  return seen;
}
