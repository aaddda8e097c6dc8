// From a field's values at nodes to its Bernstein coefficients. A value is three pairs: x, y and z.
import { both, mul, mulAdd, PAIR } from "../pair";
import { Space } from "../space";

/** The component of the value at `value` along the vector of three f64 at `tangent`. */
@inline
export function along(tangent: usize, value: usize): v128 {
  let sum = mul(v128.load64_splat(tangent), v128.load(value));
  sum = mulAdd(v128.load64_splat(tangent, 8), v128.load(value, PAIR), sum);
  return mulAdd(v128.load64_splat(tangent, 16), v128.load(value, 2 * PAIR), sum);
}


@unmanaged
export class FitJob {
  space: Space;
  /** An i32 for each item. */
  slots: usize;
  /** [item][node] */
  values: usize;
  /** The inverse of the nodes' Vandermonde matrix, row by row. */
  matrix: usize;
  /** Receives [item][component][α], like a state. */
  out: usize;
}

export function fit(job: FitJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++) fitElement(job, <usize>item, scratch);
}

function fitElement(job: FitJob, item: usize, covariant: usize): void {
  const space = job.space;
  const bytes = space.elementBytes,
    second = space.componentBytes;
  const frame = changetype<usize>(space.frame(load<i32>(job.slots + item * 4)));
  for (let at: usize = 0; at < bytes; at += 3 * PAIR) {
    const value = job.values + item * bytes + at;
    v128.store(covariant + at, along(frame + 24, value));
    v128.store(covariant + at, along(frame + 48, value), PAIR);
    v128.store(covariant + at, along(frame + 72, value), 2 * PAIR);
  }
  let entry = job.matrix;
  for (let out = job.out + item * bytes, end = out + second; out < end; out += PAIR) {
    let u1 = both(0),
      u2 = u1,
      u3 = u1;
    for (let at = covariant; at < covariant + bytes; at += 3 * PAIR, entry += 8) {
      const weight = v128.load64_splat(entry);
      u1 = mulAdd(weight, v128.load(at), u1);
      u2 = mulAdd(weight, v128.load(at, PAIR), u2);
      u3 = mulAdd(weight, v128.load(at, 2 * PAIR), u3);
    }
    v128.store(out, u1);
    v128.store(out + second, u2);
    v128.store(out + second * 2, u3);
  }
}
