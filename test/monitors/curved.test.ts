import { cross, dot, scale } from "../../src/base/vector.ts";
import { multiIndices } from "../../src/element/multi-index.ts";
import { lagrangeNodes } from "../../src/output/lagrange-cell.ts";
import { nodeSites, positionsOf } from "../../src/monitors/snapshot.ts";
import { faceNodes, faceRule } from "../../src/monitors/spectra/face-quadrature.ts";
import { assertClose } from "../support/close.ts";

describe("monitors on a curved element", () => {
  // The Jacobian is 1 + x/2 on the unit tetrahedron, so the volume is 1/6 + 1/48.
  const bend = ([x, y, z]) => [x + (x * x) / 4, y + x * x, z + x * y];
  const problemWith = (corners) => {
    const vertices = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const straight = (weights) => [1, 2, 3].map((vertex) => weights[corners.indexOf(vertex)]);
    const nodes = multiIndices(2).flatMap((alpha) => bend(straight(alpha.map((n) => n / 2))));
    const mesh = {
      vertices: Float64Array.from(vertices.flatMap(bend)),
      elements: Uint32Array.from(corners),
      curved: { degree: 2, elements: Uint32Array.of(0), nodes: Float64Array.from(nodes) },
    };
    return { mesh, metresPerUnit: 2, order: 1, straight };
  };

  for (const corners of [
    [0, 1, 2, 3],
    [2, 0, 3, 1],
  ]) {
    it(`find its volume as ∮ x·n dA / 3, with the corners ${corners}`, () => {
      const problem = problemWith(corners);
      const faces = [0, 1, 2, 3].map((face) => ({ face, sign: 1 }));
      const nodes = faces.flatMap((face) => faceNodes(problem, face, faceRule(problem, faces)));
      const sum = nodes.reduce(
        (s, { point, a, b, weight }) => s + weight * dot(point, cross(a, b)),
        0,
      );
      assertClose(sum / 3, 8 * (1 / 6 + 1 / 48), 1e-13);
    });

    it(`put a snapshot's nodes on its map, with the corners ${corners}`, () => {
      const problem = problemWith(corners);
      const sites = nodeSites(problem.mesh, Uint32Array.of(0), lagrangeNodes(3));
      const expected = [...sites.elements.keys()].flatMap((site) =>
        scale(bend(problem.straight(sites.barycentric.subarray(4 * site))), 2),
      );
      assertClose([...positionsOf(problem, sites)], expected, 1e-13);
    });
  }
});
