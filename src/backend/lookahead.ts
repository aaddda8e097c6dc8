/** Plans what a stage reads early: see assembly/operator/lookahead.ts. */
import type { Space } from "./space.ts";
import { FRONT } from "./sweep.ts";

/** Enough slots to have a dozen or more far neighbours, whose cache misses then overlap. */
const BLOCK = 256;

/** Beyond the front, so that what is read ahead has arrived when it is needed. */
const LEAD = FRONT + 64;

/** Writes the kernels' `Lookahead` record. */
export function planLookahead(space: Space): number {
  const { count, elementAt, slotOf, elementBytes } = space;
  const { neighbours } = space.domain.mesh;
  const starts: number[] = [];
  const far: number[] = [];
  for (let slot = 0; slot < count; slot++) {
    if (slot % BLOCK === 0) starts.push(far.length);
    for (let face = 4 * elementAt[slot], end = face + 4; face < end; face++) {
      const other = neighbours[face] < 0 ? -1 : slotOf[neighbours[face] >> 2];
      if (other >= 0 && Math.abs(other - slot) > LEAD) far.push(other * elementBytes);
    }
  }
  starts.push(far.length);
  const { arena } = space.runtime;
  const list = arena.integers(far);
  return arena.record("Lookahead", {
    lead: LEAD * elementBytes,
    block: BLOCK,
    starts: arena.integers(starts.map((start) => list + 4 * start)),
  });
}
