import assert from "node:assert/strict";
import fc from "fast-check";
import { scale, subtract } from "../../src/base/vector.ts";
import { createSimulation } from "../../src/node/index.ts";
import { C0, Z0 } from "../../src/physics/constants.ts";
import { AT_HOME, motions, Placement } from "../properties/placement.ts";
import { assertClose } from "../support/close.ts";
import { cube } from "../support/problems.ts";

const POINTS = [
  [0.21, 0.33, 0.47],
  [0.83, 0.12, 0.58],
  [0.44, 0.91, 0.06],
];

const MESH = { ...cube(2, 0.25), regions: [{ tag: 7, elements: Uint32Array.of(3, 4, 17, 30) }] };

/**
 * Solves a case with every kind of wall and source on a mesh that is turned, enlarged and moved,
 * and gives raw and postprocessed samples as they would be without those changes.
 */
async function solve(order, motion = AT_HOME, size = 1) {
  const at = new Placement(motion);
  const [forth, back] = [(vector) => at.vector(vector), (vector) => at.back(vector)];
  const place = (point) => scale(at.point(point), size);
  const home = (point) => back(subtract(scale(point, 1 / size), motion.shift));
  const field = (vector, factor) =>
    [0, 1, 2].map((i) => (x, y, z) => factor * forth(vector(...home([x, y, z])))[i]);
  const mesh = at.mesh(MESH);
  const vertices = mesh.vertices.map((x) => x * size);
  const signal = (t) => Math.sin((4 * C0 * t) / size);

  const simulation = await createSimulation({
    mesh: { ...mesh, vertices },
    order,
    materials: [{ region: 7, epsilon: 3, mu: 1.5 }],
    boundaries: [
      { surface: "xmin", type: "pec" },
      { surface: "ymax", type: "pmc" },
      { type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        direction: forth([0.6, 0, 0.8]),
        polarization: forth([0, 1, 0]),
        origin: place([0, 0, 0]),
        signal,
      },
      { type: "current", density: field((x, y) => [Math.cos(y), 0, x], 1 / (Z0 * size)), signal },
    ],
    initial: {
      E: field((x, y, z) => [Math.sin(y), z * z, x], 1),
      H: field((x, y, z) => [z, Math.exp(x), y], 1 / Z0),
    },
    time: { end: (0.08 * size) / C0, step: "cfl" },
  });
  await simulation.run();
  return POINTS.flatMap((point) =>
    [false, true].flatMap((postprocess) => {
      const { E, H, curlE, curlH } = simulation.sample(place(point), { postprocess });
      return [E, scale(H, Z0), scale(curlE, size), scale(curlH, Z0 * size)].flatMap(back);
    }),
  );
}

describe("results", () => {
  const order = fc.integer({ min: 0, max: 4 });
  const check = (property) => fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });

  it("do not depend on the order of vertices, elements or corners", () =>
    check(
      fc.asyncProperty(order, fc.nat(), async (k, seed) => {
        assertClose(await solve(k, { ...AT_HOME, seed }), await solve(k), 1e-11);
      }),
    ));

  it("do not depend on moving, turning or scaling the mesh", () =>
    check(
      fc.asyncProperty(
        order,
        motions,
        fc.integer({ min: -9, max: 4 }),
        async (k, motion, power) => {
          assertClose(await solve(k, motion, 10 ** power), await solve(k), 1e-9);
        },
      ),
    ));
});

describe("the error in time", () => {
  it("is of fourth order, with sources", async () => {
    // These fields are of degree 1 in space, so the error is in time alone. With τ = c0·t, they are
    // E = (0, 0, x cos 3τ) and Z0·H = (0, sin 3τ / 3, 0), driven by Z0·J = (0, 0, 3x sin 3τ).
    const field = { E: ["0", "0", "x*cos(3*c0*t)"], H: ["0", "sin(3*c0*t)/3/Z0", "0"] };
    const errors = [];
    for (const steps of [80, 160, 320]) {
      const simulation = await createSimulation({
        mesh: { box: { cells: 1 } },
        order: 1,
        boundaries: [{ type: "absorbing" }],
        sources: [
          { type: "incident", ...field },
          { type: "current", density: ["0", "0", "3*x/Z0"], signal: "sin(3*c0*t)" },
        ],
        initial: field,
        exact: field,
        time: { end: "1/c0", step: 1 / (C0 * steps) },
      });
      await simulation.run();
      errors.push(simulation.summary().errors.E);
    }
    assert.ok(errors[0] < 1e-5);
    assertClose([Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])], [4, 4], 0.1);
  });
});
