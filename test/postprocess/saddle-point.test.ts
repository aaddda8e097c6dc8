import assert from "node:assert/strict";
import { sampleOnce } from "../../src/backend/sampling/sampler.ts";
import { vandermonde } from "../../src/element/bernstein.ts";
import { multiply, solve, tabulate, transpose } from "../../src/element/matrix.ts";
import { volumeSize } from "../../src/element/multi-index.ts";
import { nodes } from "../../src/element/nodes.ts";
import { createRuntime, solveIndefinite } from "../linear/support.ts";
import { assertClose } from "../support/close.ts";
import { seeded } from "../support/random.ts";
import { curlMatrix, saddlePointSystem } from "./saddle-point.ts";
import { cavitySpace, interpolatedState, scaledRows, sitesIn } from "./support.ts";

// prettier-ignore
const SHAPES = {
  "a skewed element": [[0.1, 0, 0.2], [1, 0.3, 0], [0.7, 0.9, -0.1], [1.2, 0.5, 0.8]],
  "its mirror image": [[0.1, 0, -0.2], [1, 0.3, 0], [0.7, 0.9, 0.1], [1.2, 0.5, -0.8]],
  "a sliver": [[0, 0, 0], [1, 1, 0], [1, 0, 0.03], [0.1, 0.9, 0.03]],
  "a needle": [[0, 0, 0], [0.04, 0, 0.01], [0, 0.03, -0.02], [0.3, 0.2, 1]],
};

/** The values of E and H at points, as rows of six, from Cartesian coefficients of a degree. */
function valuesAt(points, degree, coefficients) {
  const size = volumeSize(degree);
  const byField = tabulate(size, 6, (i, j) => coefficients[(j % 3) * size + i][Math.floor(j / 3)]);
  return multiply(vandermonde(degree, points), byField);
}

describe("the postprocessing solves the paper's saddle-point problem", () => {
  let runtime;
  before(async () => (runtime = await createRuntime()));

  for (let order = 0; order <= 6; order++) {
    // The largest systems are slow to build, so they get only the worst shapes.
    for (const [name, corners] of Object.entries(SHAPES).slice(order > 4 ? 2 : 0)) {
      it(`at order ${order} on ${name}`, () => {
        const fields = tabulate(3 * volumeSize(order), 2, seeded(order));
        const { matrix, rightSide } = saddlePointSystem(corners, order, fields);
        assert.equal(matrix.length, [21, 49, 94, 160, 251, 371, 524][order]);
        const literal = solveIndefinite(runtime, matrix, rightSide).slice(
          0,
          3 * volumeSize(order + 1),
        );
        const literalCurl = multiply(curlMatrix(corners, order + 1), literal);

        const mesh = {
          vertices: Float64Array.from(corners.flat()),
          elements: Uint32Array.of(0, 1, 2, 3),
        };
        const space = cavitySpace(runtime, mesh, order);
        const state = interpolatedState(space, (...point) => {
          const lambda = transpose(
            solve(transpose(corners.map((c) => [...c, 1])), transpose([[...point, 1]])),
          );
          return valuesAt(lambda, order, fields)[0];
        });
        const points = nodes(order + 1);
        const fast = scaledRows(sampleOnce(space, state, sitesIn([0], points), true));

        const parts = [valuesAt(points, order + 1, literal), valuesAt(points, order, literalCurl)];
        parts.forEach((expected, i) => {
          const actual = fast.flatMap((row) => row.slice(6 * i, 6 * i + 6));
          const size = Math.max(...expected.flat().map(Math.abs));
          assertClose(actual, expected.flat(), [2e-8, 1e-11][i] * size, ["field", "curl"][i]);
        });
      });
    }
  }
});
