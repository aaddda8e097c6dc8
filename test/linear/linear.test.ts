import assert from "node:assert/strict";
import { CholeskyDecomposition, Matrix, solve } from "ml-matrix";
import { pack, tabulate } from "../../src/element/matrix.ts";
import { assertClose } from "../support/close.ts";
import { seeded } from "../support/random.ts";
import { createRuntime, solveIndefinite } from "./support.ts";

const SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 19, 34, 55, 83];

describe("dense linear algebra", () => {
  let runtime;
  before(async () => (runtime = await createRuntime()));
  const random = seeded(1);
  const randomMatrix = (rows, columns) => new Matrix(tabulate(rows, columns, random));
  const upload = (matrix) => runtime.arena.doubles(matrix.to1DArray());
  const read = (pointer, count) => runtime.memory.doubles(pointer, count);

  function factor(matrix) {
    const factors = runtime.arena.doubles(pack(matrix));
    const definite = runtime.kernels.ldltFactor(factors, matrix.length, runtime.scratch);
    return { factors, definite };
  }

  it("multiplies a matrix by a vector of pairs", () => {
    for (const rows of SIZES) {
      for (const columns of [1, 4, 11]) {
        const [a, x] = [randomMatrix(rows, columns), randomMatrix(columns, 2)];
        runtime.kernels.matvec(upload(a), rows, columns, upload(x), runtime.scratch);
        assertClose(read(runtime.scratch, 2 * rows), a.mmul(x).to1DArray(), 1e-14);
      }
    }
  });

  it("factors and solves a positive definite matrix as Cholesky's method does", () => {
    for (const n of SIZES) {
      const root = randomMatrix(n, n + 3);
      const a = root.mmul(root.transpose());
      const { factors, definite } = factor(a.to2DArray());
      assert.equal(definite, 1);
      const cholesky = new CholeskyDecomposition(a);
      const c = cholesky.lowerTriangularMatrix;
      const ld = tabulate(n, n, (j, i) => (i === j ? c.get(j, j) ** 2 : c.get(i, j) / c.get(j, j)));
      assertClose(read(factors, (n * (n + 1)) / 2), pack(ld), 1e-11, `factors of size ${n}`);

      const b = randomMatrix(n, 2);
      const x = upload(b);
      runtime.kernels.ldltSolve(factors, n, x);
      assertClose(read(x, 2 * n), cholesky.solve(b).to1DArray(), 1e-9, `solution of size ${n}`);
    }
  });

  it("tells when a matrix is not positive definite", () => {
    for (let bad = 0; bad < 7; bad++) {
      assert.equal(
        factor(tabulate(7, 7, (i, j) => (i !== j ? 0.1 : i === bad ? 0 : 1))).definite,
        0,
      );
    }
  });

  const INDEFINITE = {
    "random entries": (i, j, entry) => entry,
    "a zero diagonal": (i, j, entry) => (i === j ? 0 : entry),
    "a tiny diagonal": (i, j, entry) => (i === j ? 1e-14 * entry : entry),
    "a zero leading block": (i, j, entry, n) => (Math.max(i, j) < n / 2 - 1 ? 0 : entry),
    "only an antidiagonal": (i, j, entry, n) => (i + j === n - 1 ? 3 + entry : 0),
  };
  for (const [name, shape] of Object.entries(INDEFINITE)) {
    it(`solves a symmetric matrix with ${name} as pivoted LU does`, () => {
      for (const n of SIZES.slice(1)) {
        const entries = tabulate(n, n, random);
        const a = tabulate(n, n, (i, j) => shape(i, j, entries[i][j] + entries[j][i], n));
        const b = tabulate(n, 2, random);
        const expected = solve(a, b);
        const tolerance = 1e-11 * expected.norm();
        assertClose(solveIndefinite(runtime, a, b).flat(), expected.to1DArray(), tolerance);
      }
    });
  }

  it("tells when a symmetric matrix is singular", () => {
    const ones = tabulate(5, 5, () => 1);
    assert.equal(solveIndefinite(runtime, ones, tabulate(5, 2, random)), undefined);
  });
});
