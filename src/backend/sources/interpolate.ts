import { type Barycentric, interpolation } from "../../element/bernstein.ts";
import { nodes } from "../../element/nodes.ts";
import type { Expression } from "../../physics/expression.ts";
import { Formula } from "../formula/formula.ts";
import type { Arena } from "../runtime/memory.ts";
import type { Task } from "../runtime/program.ts";
import type { Space } from "../space.ts";

/** The nodes that are in memory at a time. */
const BLOCK_NODES = 2 ** 17;

/** x, y, z in metres of the same points in each of some slots, as [slot][point]. */
export function pointsIn(space: Space, slots: Uint32Array, reference: Barycentric[]): Float64Array {
  const out = new Float64Array(3 * slots.length * reference.length);
  const unit = space.domain.metresPerUnit;
  let at = 0;
  for (const slot of slots) {
    const [o, p, q, r] = [0, 1, 2, 3].map((i) => space.vertex(space.elementAt[slot], i));
    for (const lambda of reference) {
      for (let axis = 0; axis < 3; axis++) {
        const from = o[axis];
        const offset =
          lambda[1] * (p[axis] - from) +
          lambda[2] * (q[axis] - from) +
          lambda[3] * (r[axis] - from);
        out[at++] = unit * (from + offset);
      }
    }
  }
  return out;
}

/** Turns values at the nodes of `slots`, as `fieldPairs` orders them, into coefficients at `out`. */
type Fit = (slots: number, count: number, values: number, out: number) => Task;

export function fitter(space: Space, arena: Arena, at = nodes(space.order)): Fit {
  const matrix = arena.doubles(interpolation(space.order, at).flat());
  return (slots, count, values, out) => ({
    kernel: "fit",
    job: arena.record("FitJob", { space: space.pointer, slots, values, matrix, out }),
    count,
    grain: 20000 / space.size ** 2,
  });
}

/** Interpolates three pairs of expressions at t = 0, and writes [slot in the list][component][α]. */
export function interpolate(
  space: Space,
  pairs: Expression[],
  slots: Uint32Array,
  out: number,
): void {
  const { runtime } = space;
  const reference = nodes(space.order);
  const blockSize = Math.min(slots.length, Math.floor(BLOCK_NODES / space.size));
  runtime.memory.scoped((arena) => {
    const formula = new Formula(runtime, arena, pairs);
    const fit = fitter(space, arena);
    const list = arena.integers(slots);
    const points = arena.allocate(24 * blockSize * space.size);
    const values = arena.allocate(blockSize * space.elementBytes);
    for (let first = 0; first < slots.length; first += blockSize) {
      const block = slots.subarray(first, first + blockSize);
      runtime.memory.f64.set(pointsIn(space, block, reference), points / 8);
      formula.evaluate({ points, count: block.length * space.size, values }, 0);
      runtime.run([fit(list + 4 * first, block.length, values, out + first * space.elementBytes)]);
    }
  });
}
