// What singular functions add to a stage. They have no curl and no jumps, so the stage acts on u alone,
// and gives the rate f of w. Testing Maxwell's equations with each function then gives
//
//     S ∂a/∂τ = −moments        ∂u/∂τ = f − Σ Pᵢ ∂aᵢ/∂τ
//
// with S the Gram matrix of the gᵢ − Pᵢ. The moments are those of the curls, and of any current in gᵢ − Pᵢ.
import { pairAt } from "../linear/address";
import { SparseFactor } from "../linear/sparse-ldlt";
import { StageJob, updated } from "../operator/update";
import { all, gather, gatherFirst, mulSub, narrow, storeFirst, storePack, WIDTH } from "../pack";
import { add, both, mul, PAIR } from "../pair";
import { SINGLE } from "../precision";
import { edgeElementAt, SPAN, tableBytes } from "./element";

/** Its items are chains of functions. */
@unmanaged
export class MomentJob {
  /** Of S. */
  factor: SparseFactor;
  /** For each function, and one more, where its list starts: the addresses of its elements' moments. */
  lists: usize;
  /** Receives a pair for each function. */
  sums: usize;
}

// prettier-ignore
export function sumMoments(job: MomentJob, first: i32, last: i32, _scratch: usize): void {
  for (let chain = first; chain < last; chain++) {
    for (let i = job.factor.firstOf(chain), end = job.factor.endOf(chain); i < end; i++) {
      let sum = both(0);
      for (let at = load<usize>(job.lists + 4 * i), stop = load<usize>(job.lists + 4 * i, 4); at < stop; at += 4)
        sum = add(sum, v128.load(load<usize>(at)));
      v128.store(pairAt(job.sums, i), sum);
    }
  }
}


@unmanaged
export class EdgeJob {
  update: StageJob;
  /** The address of an `EdgeElement` for each item. */
  elements: usize;
  /** A pair for each function: −∂a/∂τ. */
  solution: usize;
}

// prettier-ignore
export function correctEdges(job: EdgeJob, first: i32, last: i32, changes: usize): void {
  const update = job.update, space = update.space, stride = tableBytes(space), bytes = space.elementBytes;
  const input = update.input, previous = update.previous, output = update.output, solution = job.solution;
  const carry = all(update.keep + update.recall), recall = all(update.recall), gain = both(-update.gain);
  for (let item = first; item < last; item++) {
    const element = edgeElementAt(job.elements, item), count = element.count;
    for (let i = 0, at = element.unknowns; i < count; i++, at += PAIR) {
      const change = narrow(mul(gain, v128.load(pairAt(solution, element.potential(i).index))));
      v128.store(pairAt(changes, i), change);
      storeFirst(output + at, updated(carry, gatherFirst(input + at), recall, gatherFirst(previous + at), change));
    }
    const u = output + space.placeOf(element.slot), end = u + (bytes & -SPAN);
    let table = element.projections, change = changes;
    for (let left = count; left > 0; left -= 3, table += 3 * stride, change += 3 * PAIR) {
      if (left == 1) subtract(1, u, end, table, stride, change);
      else if (left == 2) subtract(2, u, end, table, stride, change);
      else subtract(3, u, end, table, stride, change);
    }
    // At orders 0 and 4, half a span is left.
    for (let i = 0, entry = element.projections + (end - u) / WIDTH; SINGLE && bytes % SPAN && i < count; i++, entry += stride)
      storeFirst(end, mulSub(v128.load(pairAt(changes, i)), v128.load(entry), gatherFirst(end)));
  }
}

/** u ← u − Σ Pᵢ Δaᵢ in one pass, for `count` functions. Each call is compiled for its own count. */
// prettier-ignore
@inline
function subtract(count: i32, u: usize, end: usize, table: usize, stride: usize, changes: usize): void {
  const a = v128.load(changes), b = count > 1 ? v128.load(changes, PAIR) : a, c = count > 2 ? v128.load(changes, 2 * PAIR) : a;
  do {
    let value = mulSub(a, v128.load(table), gather(u, u + PAIR));
    if (count > 1) value = mulSub(b, v128.load(table + stride), value);
    if (count > 2) value = mulSub(c, v128.load(table + 2 * stride), value);
    storePack(u, PAIR, value);
    table += PAIR;
  } while ((u += SPAN) < end);
}
