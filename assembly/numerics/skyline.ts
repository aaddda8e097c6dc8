// Cholesky's method on a symmetric matrix that stores each row from its first entry to the diagonal.
// Row i takes the doubles from starts[i] up to starts[i + 1], which are i32.
import { doubleAt } from "../linear/address";
import { add, both, laneSum, mulAdd, mulSub } from "../pair";

/** Replaces A by L, where A = L Lᵀ. */
export function skylineFactor(starts: usize, size: i32, values: usize): void {
  for (let i = 0; i < size; i++) {
    const reach = reachOf(starts, i);
    for (let j = i - reach; j <= i; j++) {
      const entry = diagonalOf(starts, values, i) - doubleAt(0, i - j);
      const pivot = diagonalOf(starts, values, j);
      const shared = min(reach - (i - j), reachOf(starts, j));
      const rest = load<f64>(entry) - dotBefore(entry, pivot, shared);
      store<f64>(entry, j < i ? rest / load<f64>(pivot) : sqrt(rest));
    }
  }
}

/** Replaces x by (L Lᵀ)⁻¹ x. */
export function skylineSolve(starts: usize, size: i32, values: usize, x: usize): void {
  for (let i = 0; i < size; i++) {
    const pivot = diagonalOf(starts, values, i);
    const own = doubleAt(x, i);
    const rest = load<f64>(own) - dotBefore(pivot, own, reachOf(starts, i));
    store<f64>(own, rest / load<f64>(pivot));
  }
  for (let i = size - 1; i >= 0; i--) {
    const pivot = diagonalOf(starts, values, i);
    const own = doubleAt(x, i);
    const value = load<f64>(own) / load<f64>(pivot);
    store<f64>(own, value);
    let back = doubleAt(0, reachOf(starts, i));
    for (; back >= 16; back -= 16) {
      v128.store(own - back, mulSub(v128.load(pivot - back), both(value), v128.load(own - back)));
    }
    if (back) store<f64>(own - 8, load<f64>(own - 8) - load<f64>(pivot - 8) * value);
  }
}

/** How many entries a row has before its diagonal. */
@inline
function reachOf(starts: usize, row: i32): i32 {
  const at = starts + 4 * <usize>row;
  return load<i32>(at, 4) - load<i32>(at) - 1;
}


@inline
function diagonalOf(starts: usize, values: usize, row: i32): usize {
  return doubleAt(values, load<i32>(starts + 4 * <usize>row, 4) - 1);
}

/** The inner product of the `count` doubles before two addresses. */
function dotBefore(a: usize, b: usize, count: i32): f64 {
  let even = both(0);
  let odd = even;
  let back = doubleAt(0, count);
  for (; back >= 32; back -= 32) {
    even = mulAdd(v128.load(a - back), v128.load(b - back), even);
    odd = mulAdd(v128.load(a - back, 16), v128.load(b - back, 16), odd);
  }
  let sum = laneSum(add(even, odd));
  for (; back > 0; back -= 8) sum += load<f64>(a - back) * load<f64>(b - back);
  return sum;
}
