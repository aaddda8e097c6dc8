import assert from "node:assert/strict";
import { connect } from "../../src/mesh/connect.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { corner } from "../../src/mesh/geometry.ts";
import { PointLocator } from "../../src/mesh/locate.ts";
import { assertClose } from "../support/close.ts";
import { seeded } from "../support/random.ts";

describe("PointLocator", () => {
  it("gives weights that rebuild the point, in a strongly graded mesh", () => {
    const box = boxMesh({ cells: 8 });
    const mesh = connect({ ...box, vertices: box.vertices.map((x) => x ** 4) });
    const [locator, random] = [new PointLocator(mesh), seeded(2)];
    for (let i = 0; i < 500; i++) {
      const point = [random() ** 4, random() ** 4, random() ** 4];
      const { element, barycentric } = locator.locate(point);
      assert.ok(Math.min(...barycentric) >= -1e-9);
      const rebuilt = [0, 1, 2].map((axis) =>
        barycentric.reduce((sum, weight, k) => sum + weight * corner(mesh, element, k)[axis], 0),
      );
      assertClose(rebuilt, point, 1e-14);
    }
  });

  for (const [scale, shift] of [
    [1, 0],
    [1e-9, 0],
    [0.1, 1e7],
  ]) {
    const place = (point) => point.map((x) => x * scale + shift);
    const cube = () => connect(boxMesh({ min: place([0, 0, 0]), max: place([3, 3, 3]), cells: 3 }));

    it(`finds all elements at faces, edges, vertices and walls (size ${scale}, at ${shift})`, () => {
      const locator = new PointLocator(cube());
      // The later rounds go through the tree, the first does not.
      for (let round = 0; round < 4; round++) {
        for (const [point, count] of [
          [[1, 1, 1], 24],
          [[1.5, 1.5, 1.5], 6],
          [[1, 1.2, 1.7], 2],
          [[0, 1.2, 1.7], 1],
          [[3 + 1e-7, 1.2, 1.7], 1],
          [[3, 3, 3], 6],
          [[3.001, 1, 1], 0],
          [[NaN, 1, 1], 0],
        ]) {
          const elements = locator.touching(place(point)).map(({ element }) => element);
          assert.equal(elements.length, count, `at ${point}`);
          const first = count > 0 ? Math.min(...elements) : undefined;
          assert.equal(locator.locate(place(point))?.element, first);
        }
      }
    });
  }
});
