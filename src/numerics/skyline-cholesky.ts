import type { Matrix } from "../element/matrix.ts";
import { compute } from "./instance.ts";

/** A sum of small dense matrices, each on some of the unknowns. */
export type Assembly = { unknowns: number[]; matrix: Matrix }[];

/** A Cholesky factor that stores each row from its first entry to the diagonal. */
export class SkylineCholesky {
  /** Where each row begins among the values, and where the last one ends. */
  readonly #starts: Uint32Array;
  readonly #values: Float64Array;

  /** Of the assembly plus a diagonal, which together are positive definite. */
  constructor(assembly: Assembly, diagonal: Float64Array) {
    const first = Int32Array.from(diagonal.keys());
    for (const { unknowns } of assembly) {
      const least = Math.min(...unknowns);
      for (const i of unknowns) first[i] = Math.min(first[i], least);
    }
    const starts = (this.#starts = new Uint32Array(first.length + 1));
    first.forEach((column, i) => (starts[i + 1] = starts[i] + i - column + 1));
    const values = new Float64Array(starts[first.length]);
    for (const { unknowns, matrix } of assembly) {
      unknowns.forEach((i, row) =>
        unknowns.forEach((j, column) => {
          if (j <= i) values[starts[i] + j - first[i]] += matrix[row][column];
        }),
      );
    }
    diagonal.forEach((value, i) => (values[starts[i + 1] - 1] += value));
    this.#values = compute([starts], values, (kernels, [rows, matrix]) =>
      kernels.skylineFactor(rows, first.length, matrix),
    );
  }

  solve(right: Float64Array): Float64Array {
    return compute([this.#starts, this.#values], right.slice(), (kernels, [rows, factor, x]) =>
      kernels.skylineSolve(rows, right.length, factor, x),
    );
  }
}
