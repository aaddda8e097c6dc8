/** A body on layers, under a plane wave or a beam. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { simulate } from "../../examples/validation/study.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { assertClose } from "../support/close.ts";
import { AT_HOME, motions, Placement } from "./placement.ts";

const MESH = boxMesh({
  min: [-1.5, -1.5, -1],
  max: [1.5, 1.5, 1.5],
  cells: [3, 3, 2],
  shapes: [
    { type: "box", name: "substrate", min: [-1.5, -1.5, -1], max: [1.5, 1.5, 0] },
    { type: "box", name: "body", min: [-0.5, -0.5, 0], max: [0.5, 0.5, 0.7] },
  ],
});
const WALLS = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

const scenes = fc.record({
  wave: fc.constantFrom(
    { direction: [1, 0.5, -1] },
    { direction: [1, 0, 1] },
    { direction: [0, 0, -1], waist: 6 },
  ),
  polarization: fc.constantFrom("left", "p", "s"),
  conductivity: fc.constantFrom(2e-3, 0),
});

async function results({ wave: { direction, waist }, polarization, conductivity }, motion) {
  const place = new Placement(motion);
  const centre = place.point([0.1, 0, 0]);
  const monitor = { surface: WALLS, frequencies: 5e7 };
  const { table } = await simulate({
    mesh: place.mesh(MESH),
    order: 2,
    threads: 1,
    materials: [
      { region: "substrate", epsilon: 2.5 },
      { region: "body", epsilon: 4, conductivity },
    ],
    boundaries: [{ type: "absorbing" }],
    sources: [
      {
        ...(waist
          ? { type: "gaussian-beam", waist, focus: centre, polarization: place.vector([1, 0, 0]) }
          : { type: "plane-wave", origin: centre, polarization }),
        surface: WALLS,
        direction: place.vector(direction),
        signal: { type: "modulated", frequency: 5e7, width: 18e-9, delay: 80e-9 },
      },
    ],
    time: { end: 190e-9, step: 0.4e-9, scheme: "lsrk134" },
    monitors: [
      { type: "flux", ...monitor },
      ...(waist
        ? []
        : [
            { type: "cross-section", ...monitor },
            { type: "far-field", ...monitor, theta: 0, phi: 0 },
          ]),
    ],
  });
  const taken = -table("flux").power[0];
  if (waist) return { taken, areas: [] };
  const [{ scattering, absorption, rcs }, { upArea, downArea }] = [
    table("cross-section"),
    table("far-field/power"),
  ];
  // Which side is up depends on the turn.
  return {
    taken,
    areas: [
      ...scattering,
      ...absorption,
      ...rcs,
      ...[...upArea, ...downArea].sort((a, b) => a - b),
    ],
  };
}

describe("a body on layers", () => {
  it("scatters the same wherever it stands, and gives no power", () =>
    fc.assert(
      fc.asyncProperty(scenes, motions, async (scene, motion) => {
        const [home, moved] = [await results(scene, AT_HOME), await results(scene, motion)];
        assertClose(moved.areas, home.areas, 1e-3 * home.areas[0]);
        // The wave brings about 10 mW.
        assertClose(moved.taken, home.taken, 1e-6);
        assert.ok(home.taken > (scene.conductivity ? 1e-5 : -1e-6), `${home.taken} W`);
      }),
      { seed: 26, numRuns: 1, endOnFailure: true },
    ));
});
