import assert from "node:assert/strict";
import { add, cross, dot, normalize, scale, subtract, vectorAt } from "../../src/base/vector.ts";
import { multiply, tabulate, transpose } from "../../src/element/matrix.ts";
import { loadArrayKernels } from "../../src/kernels/index.ts";
import { assertClose } from "../support/close.ts";
import { seeded } from "../support/random.ts";

describe("the array kernels", () => {
  const random = seeded(1);
  let kernels;
  before(async () => (kernels = await loadArrayKernels()));

  it("multiply by one matrix, or by one for each element", () => {
    for (const [rows, columns, count] of [
      [1, 1, 1],
      [7, 4, 5],
      [10, 20, 6],
      [3, 3, 0],
    ]) {
      const matrices = Array.from({ length: count + 1 }, () => tabulate(rows, columns, random));
      const vectors = tabulate(count, columns, random);
      for (const shared of [true, false]) {
        const used = matrices.slice(0, shared ? 1 : count);
        const input = { rows, columns, matrices: used.flat(2), vectors: vectors.flat() };
        const expected = vectors.map((x, i) => multiply(used[shared ? 0 : i], transpose([x])));
        assertClose(kernels.matvec(input), expected.flat(2), 1e-14);
      }
    }
  });

  it("give the flux that keeps the wave leaving each side", () => {
    const normals = [...tabulate(20, 3, random), [0, 0, -1], [0, 2, 0]];
    const [jumpE, jumpH] = [0, 1].map(() => tabulate(22, 3, random).flat());
    const each = tabulate(22, 2, () => 2 + random());
    for (const impedances of [each, each.slice(0, 1)]) {
      const input = { normals: normals.flat(), jumpE, jumpH, impedances: impedances.flat() };
      const { deltaE, deltaH } = kernels.upwindFlux(input);
      normals.map(normalize).forEach((n, i) => {
        const [z, zOther] = impedances[i] ?? impedances[0];
        const [dE, dH] = [vectorAt(deltaE, i), vectorAt(deltaH, i)];
        // The step to the face's field is a wave along −n, and the step from it one along n.
        const [restE, restH] = [subtract(vectorAt(jumpE, i), dE), subtract(vectorAt(jumpH, i), dH)];
        assertClose(add(cross(n, dE), scale(dH, z)), [0, 0, 0], 1e-14);
        assertClose(cross(n, subtract(cross(n, restE), scale(restH, zOther))), [0, 0, 0], 1e-14);
        assertClose(dot(n, dE), 0, 1e-15);
      });
    }
  });

  it("solve definite and indefinite systems of every size, leaving their input alone", () => {
    for (const n of [1, 2, 3, 4, 5, 6, 7, 13, 30, 61]) {
      for (const pivoted of [false, true]) {
        const half = tabulate(n, n, random);
        const diagonal = pivoted ? Number(n === 1) : 2 * n;
        const matrix = tabulate(n, n, (i, j) => (i === j ? diagonal : half[i][j] + half[j][i]));
        const solutions = tabulate(3, n, random);
        const vectors = Float64Array.from(multiply(solutions, matrix).flat());
        const kept = vectors.slice();
        const factors = kernels.factor(matrix.flat(), { pivoted });
        assertClose(factors.solve(vectors), solutions.flat(), 1e-10, `n = ${n}`);
        assert.deepEqual(vectors, kept);
      }
    }
  });

  it("take views and empty batches", () => {
    const numbers = Float64Array.of(9, 2, 0, 0, 4, 6, 8, 9);
    const factors = kernels.factor(numbers.subarray(1, 5));
    assertClose(factors.solve(numbers.subarray(5, 7)), [3, 2], 0);
    assertClose(factors.solve([]), [], 0);
    const none = { normals: [], jumpE: [], jumpH: [], impedances: [1, 1] };
    assertClose(kernels.upwindFlux(none).deltaH, [], 0);
  });

  it("free what each call copies, and keep earlier results", () => {
    const input = { rows: 1, columns: 2 ** 18, matrices: new Float64Array(2 ** 18).fill(1) };
    const first = kernels.matvec({ ...input, vectors: input.matrices });
    const before = process.memoryUsage().rss;
    for (let i = 0; i < 60; i++) kernels.matvec({ ...input, vectors: input.matrices });
    assert.ok(process.memoryUsage().rss - before < 2 ** 27);
    assert.deepEqual([...first], [2 ** 18]);
  });

  it("name what is wrong with their input", () => {
    const product = { rows: 2, columns: 2, matrices: [1, 0, 0, 1], vectors: [1, 2, 3, 4] };
    const flux = { normals: [0, 0, 1], jumpE: [1, 0, 0], jumpH: [0, 0, 0], impedances: [1, 1] };
    const calls = [
      [() => kernels.matvec({ ...product, rows: 0 }), /rows: Give a whole number/],
      [() => kernels.matvec({ ...product, vectors: [1] }), /vectors: .* 2 for each element/],
      [() => kernels.matvec({ ...product, matrices: [1] }), /matrices: .* needs 8: .* 4 for all/],
      [() => kernels.upwindFlux({ ...flux, jumpH: [0] }), /jumpH: It has 1 numbers, but needs 3/],
      [() => kernels.upwindFlux({ ...flux, normals: [0, 0, 0] }), /point 0 is zero/],
      [() => kernels.upwindFlux({ ...flux, impedances: [1, 0] }), /impedances\[1\]: .*positive/],
      [
        () =>
          kernels.factor([
            [1, 0],
            [0, 1],
          ]),
        /matrix: Give one flat list/,
      ],
      [() => kernels.factor([1, 0, 1]), /all n × n/],
      [() => kernels.factor([1, 2, 3, 4]), /not symmetric: entry \(1, 0\)/],
      [() => kernels.factor([1, 2, 2, 1]), /not positive definite.*pivoted/],
      [() => kernels.factor([1, 1, 1, 1], { pivoted: true }), /singular/],
      [() => kernels.factor([1, 0, 0, 1]).solve([1, 2, 3]), /2 for each right-hand side/],
    ];
    for (const [call, message] of calls) assert.throws(call, { name: "InputError", message });
  });
});
