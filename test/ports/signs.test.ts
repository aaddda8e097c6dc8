/** The signs of waveguide ports depend on the device alone, and not on how it stands. */
import fc from "fast-check";
import { planCase } from "../../src/case/plan.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { AT_HOME, motions, Placement } from "../properties/placement.ts";
import { assertClose } from "../support/close.ts";
import { run } from "../support/tables.ts";
import { sParameters, waveguide } from "./support.ts";

/** A guide along x, with E along y. */
const straight = boxMesh({ max: [1, 0.4, 1], cells: [2, 1, 2] });

/** The same, twisted by a right angle. */
const twisted = {
  ...straight,
  vertices: straight.vertices.map((_, i, all) => {
    const [x, y, z] = all.subarray(i - (i % 3));
    return new Placement({ ...AT_HOME, axis: [1, 0, 0], degrees: 90 * x }).point([
      4 * x,
      y - 0.2,
      z - 0.5,
    ])[i % 3];
  }),
};

/** A guide along x that turns to y, in the plane of E. */
const bend = boxMesh({
  cells: 2,
  shapes: [{ type: "box", name: "inside", hole: true, min: [0, 0.4, 0], max: [0.6, 1, 1] }],
});

/** For each port, the mean of its first mode's E along a vector of the device's own. */
async function signs(mesh, ends, motion) {
  const at = new Placement(motion);
  const { problem } = await planCase({
    mesh: at.mesh(mesh),
    order: 1,
    ports: ends.map(([surface]) => waveguide(surface)),
    monitors: [sParameters(2e8)],
  });
  return problem.ports.map(({ faces, voltage }, port) => {
    const field = at.vector(ends[port][1]);
    const { vertices, elements } = problem.mesh;
    let total = 0;
    faces.forEach((face, item) => {
      const corners = [0, 1, 2, 3]
        .filter((i) => i !== (face & 3))
        .map((i) => elements[(face & ~3) + i]);
      const heights = corners.map((v) =>
        field.reduce((sum, part, i) => sum + part * vertices[3 * v + i], 0),
      );
      for (let i = 0; i < 6; i++)
        total += voltage[6 * item + i] * (heights[1 + (i % 2)] - heights[0]);
    });
    return Math.sign(total);
  });
}

describe("the signs of waveguide ports", () => {
  it("give a straight guide the phase of its length, at an angle whose sine is a half", async () => {
    const at = new Placement({ ...AT_HOME, degrees: 210 });
    const ports = [waveguide("xmin"), waveguide("xmax")];
    const { s } = (
      await run({
        mesh: at.mesh(straight),
        order: 3,
        ports,
        monitors: [sParameters(2e8, { excite: [1] })],
      })
    ).tables;
    const phase = Math.sqrt(((2 * Math.PI * 2e8) / 299792458) ** 2 - Math.PI ** 2);
    assertClose([s.S21_re[0], s.S21_im[0]], [Math.cos(phase), -Math.sin(phase)], 0.01);
  });

  for (const [name, mesh, ends] of [
    [
      "a straight guide",
      straight,
      [
        ["xmin", [0, 1, 0]],
        ["xmax", [0, 1, 0]],
      ],
    ],
    [
      "a bend",
      bend,
      [
        ["xmin", [0, 1, 0]],
        ["ymax", [-1, 0, 0]],
      ],
    ],
    [
      "a twist",
      twisted,
      [
        ["xmin", [0, 1, 0]],
        ["xmax", [0, 0, -1]],
      ],
    ],
  ]) {
    it(`agree at the ends of ${name}, however it is turned`, () =>
      fc.assert(
        fc.asyncProperty(motions, async (motion) => {
          const [first, second] = await signs(mesh, ends, motion);
          assertClose(first * second, 1, 0);
        }),
        { seed: 1, numRuns: 6, endOnFailure: true },
      ));
  }
});
