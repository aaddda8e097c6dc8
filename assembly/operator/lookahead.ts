// WebAssembly has no prefetch instruction, but a load may trap, so even one whose value is unused is
// carried out. A stage uses such loads to bring neighbours into the cache before it needs them.

const CACHE_LINE: usize = 64;


@unmanaged
export class Lookahead {
  /**
   * Most neighbours lie within this many bytes of a state, but in no regular order. The update reads
   * that far ahead at an even pace, which the processor's own prefetcher can follow.
   */
  lead: usize;
  /** The others are listed for each block of this many slots. */
  block: i32;
  /** For each block and one more, where its list starts. A list has places in a state, in bytes. */
  starts: usize;
}

/** Reads the far neighbours of the blocks that begin among some slots. The misses overlap. */
export function fetchFar(plan: Lookahead, state: usize, bytes: usize, first: i32, last: i32): void {
  const end = listFrom(plan, last);
  for (let entry = listFrom(plan, first); entry < end; entry += 4) {
    const element = state + load<usize>(entry);
    for (let at = element & ~(CACHE_LINE - 1); at < element + bytes; at += CACHE_LINE)
      load<u32>(at);
  }
}


@inline
function listFrom(plan: Lookahead, slot: i32): usize {
  return load<usize>(plan.starts + <usize>((slot + plan.block - 1) / plan.block) * 4);
}
