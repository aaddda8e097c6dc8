/** Each kernel of assembly/numerics/ against the plain sum that it stands for. */
import { Matrix, EigenvalueDecomposition } from "ml-matrix";
import assert from "node:assert/strict";
import { DisjointSets } from "../../src/base/disjoint-sets.ts";
import { FilterBank } from "../../src/numerics/filter-bank.ts";
import { BINARIES } from "../../src/numerics/generated/binary.ts";
import { eigenvalues, leastSquares, pencilEigenvalues } from "../../src/numerics/fits.ts";
import { phaseSums } from "../../src/numerics/phase-sums.ts";
import { SkylineCholesky } from "../../src/numerics/skyline-cholesky.ts";
import { assertClose } from "../support/close.ts";

let seed = 1;
const noise = (length) =>
  Float64Array.from({ length }, () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5);

describe("the numerics", () => {
  it("are small enough for a page's main thread to compile at once", () =>
    assert.ok(BINARIES.every((binary) => atob(binary).length < 4096)));

  it("solve skyline systems with rows of every length, in turn", () => {
    const systems = [1, 40, 23].map((size) => {
      // Springs between each unknown and one up to 11 places before it.
      const assembly = Array.from({ length: size - 1 }, (_, i) => ({
        unknowns: [i + 1, Math.max(0, i - ((5 * i) % 11))],
        matrix: [
          [1 + i, -1 - i],
          [-1 - i, 1 + i],
        ],
      }));
      const [x, diagonal] = [noise(size), noise(size).map((value) => value + 1)];
      const right = x.map((value, i) => value * diagonal[i]);
      for (const { unknowns, matrix } of assembly)
        for (const i of [0, 1])
          right[unknowns[i]] += matrix[i][0] * x[unknowns[0]] + matrix[i][1] * x[unknowns[1]];
      return { factor: new SkylineCholesky(assembly, diagonal), x, right };
    });
    for (const { factor, x, right } of [...systems, ...systems.toReversed()])
      assertClose(factor.solve(right), x, 1e-13);
  });

  it("sum phases by groups, to round-off", () => {
    const [points, values] = [noise(3 * 50), noise(12 * 50)];
    const groups = Uint32Array.from({ length: 50 }, (_, p) => p % 3);
    const sumsAlong = phaseSums(points, values, groups);
    for (const k of [
      [0, 0, 0],
      [1, -2, 3],
      [90, 70, -200],
    ]) {
      const expected = new Float64Array(36);
      groups.forEach((group, p) => {
        const phase = k.reduce((sum, part, axis) => sum + part * points[3 * p + axis], 0);
        for (let i = 0; i < 12; i += 2) {
          const [re, im] = values.subarray(12 * p + i);
          expected[12 * group + i] += re * Math.cos(phase) - im * Math.sin(phase);
          expected[12 * group + i + 1] += re * Math.sin(phase) + im * Math.cos(phase);
        }
      });
      assertClose(sumsAlong(k), expected, 4e-15 + 4e-16 * Math.hypot(...k));
    }
  });

  it("filter stretches of a signal", () => {
    const [filters, signal] = [Array.from({ length: 7 }, () => noise(9)), noise(30)];
    const from = (start) =>
      filters.map((one) => one.reduce((sum, w, n) => sum + w * signal[start + n], 0));
    const expected = [0, 1, 20, 21].flatMap(from);
    assertClose(new FilterBank(filters).apply(signal, [0, 20]).flat(2), expected, 1e-15);
  });
});

describe("disjoint sets", () => {
  it("are known by their least members", () => {
    const sets = new DisjointSets();
    for (const [a, b] of [
      [8, 9],
      [7, 8],
      [6, 7],
      [1, 3],
      [9, 2],
    ])
      sets.join(a, b);
    assert.deepEqual(
      [9, 3, 5].map((item) => sets.find(item)),
      [2, 1, 5],
    );
    assert.deepEqual(sets.group([9, 1, 5, 6, 3], Number), [[9, 6], [1, 3], [5]]);
  });
});

describe("the fits", () => {
  const random = (rows, columns, seed) =>
    Matrix.rand(rows, columns, {
      random: () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1,
    });

  const inOrder = (values) =>
    values.toSorted((a, b) => Math.round(1e9 * (a[0] - b[0])) || a[1] - b[1]).flat();

  it("have ml-matrix's eigenvalues", () => {
    for (const size of [1, 2, 3, 4, 7, 40]) {
      const A = random(size, size, size);
      const { realEigenvalues: re, imaginaryEigenvalues: im } = new EigenvalueDecomposition(A);
      const found = eigenvalues(Float64Array.from(A.to1DArray()));
      assertClose(inOrder(found), inOrder(re.map((x, i) => [x, im[i]])), 1e-12);
    }
  });

  it("have the roots of 1 for a cyclic shift, on which plain shifts stall", () => {
    const shift = new Float64Array(36).map((_, i) => Number(i % 6 === (Math.floor(i / 6) + 1) % 6));
    const roots = [0, 1, 2, 3, 4, 5].map((k) =>
      [Math.cos, Math.sin].map((f) => f((k * Math.PI) / 3)),
    );
    assertClose(inOrder(eigenvalues(shift)), inOrder(roots), 1e-12);
  });

  for (const [rows, columns] of [
    [9, 6],
    [5, 12],
  ]) {
    it(`find the factors in a ${rows} × ${columns} pencil, down to the noise`, () => {
      const factors = [0.9, -0.7, 0.5, 0.3, 0.1];
      const [now, next] = [0, 1].map((power) =>
        random(rows, 5, 1)
          .mmul(Matrix.diag(factors.map((z, i) => z ** power * [1, 0.1, 0.01, 1e-10, 1e-11][i])))
          .mmul(random(5, columns, 2))
          .to2DArray(),
      );
      for (const isQuick of [false, true]) {
        const found = pencilEigenvalues(now, next, 1e-7, { isQuick });
        assertClose(inOrder(found), [-0.7, 0, 0.5, 0, 0.9, 0], 1e-6);
      }
    });
  }

  it("give the shortest least-squares solution, if a column is repeated", () => {
    const A = [0, 1, 2].map((x) => [1, x, x]);
    // The line through (0, 0), (1, 1) and (2, 1) is 1/6 + x/2.
    assertClose(leastSquares(A, [[0, 1, 1]])[0], [1 / 6, 1 / 4, 1 / 4], 1e-14);
  });
});
