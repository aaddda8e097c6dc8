// What singular functions add to a stage. They have no curl and no jumps, so the stage acts on u alone,
// and gives the rate f of w. Testing Maxwell's equations with each function then gives
//
//     S ∂a/∂τ = −moments        ∂u/∂τ = f − Σ Pᵢ ∂aᵢ/∂τ
//
// with S the Gram matrix of the gᵢ − Pᵢ. The moments are those of the curls, and of any current in gᵢ − Pᵢ.
import { pairAt } from "../linear/address";
import { SparseFactor } from "../linear/sparse-ldlt";
import { advance } from "../media/auxiliary";
import { StageJob } from "../operator/update";
import { flush, loadPack, mulAdd, narrow, storePack, WIDTH } from "../pack";
import { add, both, mul, PAIR } from "../pair";
import { EdgeElement, edgeElementAt, tableBytes } from "./element";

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

export function correctEdges(job: EdgeJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++)
    correct(job, edgeElementAt(job.elements, item), scratch);
}

// prettier-ignore
function correct(job: EdgeJob, element: EdgeElement, rates: usize): void {
  const update = job.update, space = update.space, count = element.count;
  const bytes = space.elementBytes, stride = tableBytes(space), place = space.placeOf(element.slot);
  const changes = pairAt(rates, count), gain = both(update.gain);
  for (let i = 0; i < count; i++) {
    const value = v128.load(pairAt(job.solution, element.potential(i).index));
    v128.store(pairAt(rates, i), narrow(f64x2.neg(value)));
    v128.store(pairAt(changes, i), narrow(mul(gain, value)));
  }
  advance(update, element.unknowns, 0, rates, <usize>count * PAIR);

  // In single precision a vector has two coefficients of the one element. The last may stand alone.
  const out = update.output + place, end = pairAt(changes, count);
  for (let at: usize = 0, column = element.projections; at < bytes; at += <usize>WIDTH * PAIR, column += PAIR) {
    const gap = at + PAIR < bytes ? PAIR : 0;
    let sum = loadPack(out + at, gap);
    for (let change = changes, entry = column; change < end; change += PAIR, entry += stride)
      sum = mulAdd(v128.load(change), v128.load(entry), sum);
    sum = flush(sum);
    storePack(out + at, gap, WIDTH > 1 && !gap ? v128.shuffle<f64>(sum, sum, 0, 0) : sum);
  }
}
