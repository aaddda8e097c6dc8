import assert from "node:assert/strict";
import { faceCorners } from "../../src/mesh/geometry.ts";
import { factsOf } from "../../src/monitors/ports/describe.ts";
import { Z0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { planGuide, waveguide } from "./support.ts";

/** A port's V for a uniform E, whose coefficients along a tangent are all the same. */
function voltageOf({ mesh }, { faces, voltage }, E) {
  const size = voltage.length / faces.length;
  return voltage.reduce((sum, weight, i) => {
    const corners = faceCorners(mesh, faces[Math.floor(i / size)]);
    return (
      sum +
      weight *
        E.reduce((along, part, k) => along + part * (corners[1 + (i % 2)][k] - corners[0][k]), 0)
    );
  }, 0);
}

function assertModes({ ports }, expected, tolerance) {
  assert.deepEqual(
    ports.map(({ mode }) => mode.family),
    expected.map(([family]) => family),
  );
  expected.forEach(([, k], i) => assertClose(ports[i].mode.wavenumber, k, tolerance * k));
}

describe("a waveguide port's modes", () => {
  it("are a rectangle's, with TE before TM at the same cut-off", async () => {
    const { problem } = await planGuide({}, { modes: 5 }, { order: 4 });
    const k = (m, n) => Math.PI * Math.hypot(m, n / 0.4);
    const expected = [
      ["TE", k(1, 0)],
      ["TE", k(2, 0)],
      ["TE", k(0, 1)],
      ["TE", k(1, 1)],
      ["TM", k(1, 1)],
    ];
    assertModes(problem, expected, 1e-5);
    assertClose(problem.ports[4].omitted.wavenumber, k(3, 0), 1e-3);
    // e = √(2/ab) sin(πx/a) along +y.
    assertClose(
      voltageOf(problem, problem.ports[0], [0, 1, 0]),
      Math.sqrt(0.8) * (2 / Math.PI),
      1e-6,
    );
  });

  it("are those of an L, whose field is singular", async () => {
    const shapes = [{ type: "box", name: "ridge", min: [1, 1, 0], max: [2, 2, 1], hole: true }];
    const { problem } = await planGuide(
      { max: [2, 2, 1], cells: [4, 4, 1], shapes },
      { modes: 3 },
      { order: 4 },
    );
    // The L-shaped membrane's lowest Neumann and Dirichlet eigenvalues.
    assertModes(
      problem,
      [
        ["TE", Math.sqrt(1.47562182)],
        ["TE", Math.sqrt(3.53403137)],
        ["TM", Math.sqrt(9.63972384)],
      ],
      2e-3,
    );
  });

  it("have the two sides of a thin septum apart", async () => {
    const surfaces = [{ name: "septum", min: [0.6, 0, 0], max: [0.6, 0.3, 1] }];
    const boundaries = [{ type: "pec", surface: "septum" }];
    const { problem } = await planGuide(
      { max: [1, 0.3, 1], surfaces },
      { modes: 2 },
      { boundaries },
    );
    assertModes(
      problem,
      [
        ["TE", Math.PI / 0.6],
        ["TE", Math.PI / 0.4],
      ],
      1e-3,
    );
  });

  it("are polarised along the axes at both ends, or as the case asks", async () => {
    const ports = [
      waveguide("zmin", { modes: 2 }),
      waveguide("zmax", { modes: 2, polarization: [1, 0, 0] }),
    ];
    const square = { max: [1, 1, 1], cells: [3, 2, 1] };
    const { problem } = await planGuide(square, {}, { ports });
    const turned = (await planGuide(square, { modes: 2, polarization: [3, 4, 0] })).problem;
    const full = Math.SQRT2 * (2 / Math.PI);
    const expected = [
      [1, 0],
      [0, 1],
      [1, 0],
      [0, 1],
      [0.6, 0.8],
      [-0.8, 0.6],
    ];
    [...problem.ports, ...turned.ports].forEach((port, i) => {
      assertClose(voltageOf(problem, port, [1, 0, 0]), full * expected[i][0], 1e-3);
      assertClose(voltageOf(problem, port, [0, 1, 0]), full * expected[i][1], 1e-3);
    });
  });

  it("begin with TEM between two conductors, with the line's impedance", async () => {
    const boundaries = [{ type: "pmc", surface: ["xmin", "xmax"] }];
    const { problem } = await planGuide({}, {}, { boundaries, materials: [{ epsilon: 4 }] });
    const { type, impedance, nextCutoff } = factsOf(problem, problem.ports[0]);
    assert.equal(type, "TEM");
    assertClose(impedance, (0.4 * Z0) / 2, 1e-6);
    assertClose(nextCutoff, 299792458 / 4, 1e3);
    assertClose(voltageOf(problem, problem.ports[0], [0, 1, 0]), 0.4, 1e-9);
  });

  it("follow curved triangles", async () => {
    const [min, max] = [
      [-1.15, -1.15, 0],
      [1.15, 1.15, 0.6],
    ];
    const shapes = [
      { type: "box", name: "metal", min, max, hole: true },
      { type: "cylinder", name: "air", from: [0, 0, 0], to: [0, 0, 0.6], radius: 1 },
    ];
    const { problem } = await planGuide(
      { min, max, cells: [4, 4, 1], shapes },
      { modes: 3 },
      { order: 3 },
    );
    assertModes(
      problem,
      [
        ["TE", 1.84118378],
        ["TE", 1.84118378],
        ["TM", 2.40482556],
      ],
      2e-5,
    );
  });
});
