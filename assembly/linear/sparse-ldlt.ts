// L D Lᵀ of a sparse positive definite matrix of pairs: two matrices with one pattern, one in each lane.
import { both, mul, mulSub, PAIR } from "../pair";
import { pairAt } from "./address";

/** The lower triangle by columns, with room for the fill. Its diagonal blocks are the items of its kernels. */
@unmanaged
export class SparseFactor {
  /** For each block, its first column and the one after its last, as i32. */
  blocks: usize;
  /** An i32 for each column, and one more: its first entry, which is on the diagonal. */
  starts: usize;
  /** For each entry, its row as an i32, ascending within a column, and its pair. */
  rows: usize;
  values: usize;
  /** A pair for each column: the right-hand side, and then the solution. */
  vector: usize;


  @inline
  firstOf(block: i32): i32 {
    return load<i32>(this.blocks + 8 * block);
  }


  @inline
  endOf(block: i32): i32 {
    return load<i32>(this.blocks + 8 * block, 4);
  }


  @inline
  start(column: i32): i32 {
    return load<i32>(this.starts + 4 * column);
  }


  @inline
  row(entry: i32): i32 {
    return load<i32>(this.rows + 4 * entry);
  }
}

/** Leaves L below the diagonal and D⁻¹ on it. An empty row stays empty, and its unknown will be zero. */
// prettier-ignore
export function sparseFactor(a: SparseFactor, first: i32, last: i32, _scratch: usize): void {
  for (let block = first; block < last; block++) {
    for (let column = a.firstOf(block); column < a.endOf(block); column++) {
      const diagonal = pairAt(a.values, a.start(column)), end = a.start(column + 1), pivot = v128.load(diagonal);
      const inverse = v128.and(f64x2.div(both(1), pivot), f64x2.gt(pivot, both(0)));
      v128.store(diagonal, inverse);
      for (let entry = a.start(column) + 1; entry < end; entry++) {
        const factor = mul(inverse, v128.load(pairAt(a.values, entry)));
        for (let below = entry, target = a.start(a.row(entry)); below < end; below++) {
          while (a.row(target) != a.row(below)) target++;
          const at = pairAt(a.values, target);
          v128.store(at, mulSub(factor, v128.load(pairAt(a.values, below)), v128.load(at)));
        }
        v128.store(pairAt(a.values, entry), factor);
      }
    }
  }
}

export function sparseSolve(a: SparseFactor, first: i32, last: i32, _scratch: usize): void {
  for (let block = first; block < last; block++) solveBlock(a, a.firstOf(block), a.endOf(block));
}

// prettier-ignore
function solveBlock(a: SparseFactor, first: i32, end: i32): void {
  const x = a.vector, rows = a.rows, values = a.values;
  for (let column = first; column < end; column++) {
    const known = v128.load(pairAt(x, column)), start = a.start(column), stop = rows + 4 * a.start(column + 1);
    let value = pairAt(values, start);
    v128.store(pairAt(x, column), mul(known, v128.load(value)));
    for (let row = rows + 4 * start + 4; row < stop; row += 4) {
      const at = pairAt(x, load<i32>(row));
      v128.store(at, mulSub(v128.load((value += PAIR)), known, v128.load(at)));
    }
  }
  for (let column = end - 1; column >= first; column--) {
    const start = a.start(column), stop = rows + 4 * a.start(column + 1);
    let sum = v128.load(pairAt(x, column)), value = pairAt(values, start);
    for (let row = rows + 4 * start + 4; row < stop; row += 4)
      sum = mulSub(v128.load((value += PAIR)), v128.load(pairAt(x, load<i32>(row))), sum);
    v128.store(pairAt(x, column), sum);
  }
}
