import { mulAdd, PAIR } from "../pair";

/** Adds one time's term to Fourier sums: sums[row][i] += factors[row] · values[i]. */
@unmanaged
export class FourierJob {
  /** An even number of f64, taken two at a time. */
  values: usize;
  rowBytes: usize;
  /** An f64 for each row. A frequency has a real row and an imaginary one. */
  factors: usize;
  sums: usize;
}

export function accumulate(job: FourierJob, first: i32, last: i32, _scratch: usize): void {
  for (let row = first; row < last; row++) accumulateRow(job, row);
}

function accumulateRow(job: FourierJob, row: i32): void {
  const values = job.values,
    bytes = job.rowBytes;
  const factor = v128.load64_splat(job.factors + <usize>row * 8);
  const sums = job.sums + <usize>row * bytes;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(sums + at, mulAdd(factor, v128.load(values + at), v128.load(sums + at)));
  }
}
