import assert from "node:assert/strict";
import {
  cavityCase,
  frequencyOf,
  THICK_L,
} from "../../examples/validation/studies/re-entrant-cavities.ts";
import { gratingCase } from "../../examples/validation/studies/strip-grating.ts";
import { singularRule } from "../../src/element/singular-quadrature.ts";
import { elementVolume } from "../../src/mesh/geometry.ts";
import { createSimulation } from "../../src/node/index.ts";
import { EPS0, MU0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { advance, scramble, solverFor } from "../support/problems.ts";
import { assertStudy } from "../support/study.ts";
import { run } from "../support/tables.ts";
import { dipole, NEAR_CORNER, NEAR_EDGE, plan, stripCase } from "./support.ts";

const size = (table, name) => Math.hypot(table[`${name}_re`][0], table[`${name}_im`][0]);

describe("singular functions", () => {
  it("give the modes of cavities with re-entrant corners", () =>
    assertStudy("re-entrant-cavities"));
  it("give a grating of strips its closed form", () => assertStudy("strip-grating"));

  it("show probes the field in a slot up to its edge, raw and postprocessed", async () => {
    // At long waves a slot of half the period has E = cos πx / √(½ − sin² πx), from its middle.
    const places = [0.2, 0.24, 0.249];
    const monitors = places.flatMap((x) =>
      [false, true].map((postprocess) => ({
        type: "spectrum",
        name: `at-${1000 * x}-${postprocess}`,
        at: [x, 0.1, 1e-7],
        frequencies: 1e7,
        postprocess,
      })),
    );
    const { tables } = await run({ ...gratingCase("x"), monitors });
    for (const { name, at, postprocess } of monitors) {
      const exact = Math.cos(Math.PI * at[0]) / Math.sqrt(0.5 - Math.sin(Math.PI * at[0]) ** 2);
      const found = size(
        tables[name],
        postprocess && "Ex_post_re" in tables[name] ? "Ex_post" : "Ex",
      );
      assertClose(found, exact, 0.04 * exact, name);
    }
  });

  it("are finite in a snapshot, whose nodes lie on the edges", async () => {
    const simulation = await createSimulation(
      stripCase({ sources: [dipole(NEAR_EDGE, [0, 0, 1])], time: { end: 5e-9 } }),
    );
    await simulation.run();
    for (const at of [
      [0.25, 0.25, 0.25],
      [0.5, 0.5, 0.25],
      [0.6, 0.25, 0.25],
    ])
      assert.ok(
        Number.isFinite(Math.hypot(...simulation.sample(at).E, ...simulation.sample(at).H)),
      );
    simulation.dispose();
  });

  it("hold the energy that the sampled field has", async () => {
    const { problem } = await plan(
      stripCase({ materials: [{ region: "substrate", epsilon: 3, mu: 2 }] }),
    );
    const solver = await solverFor(problem);
    scramble(solver);
    const { points, weights } = singularRule(2, [0, 1, 2, 3]);
    const barycentric = Float64Array.from(points.flat());
    let energy = 0;
    problem.materialOf.forEach((material, element) => {
      const { epsilon, mu } = problem.materials[material];
      const values = solver.sample({
        elements: new Int32Array(points.length).fill(element),
        barycentric,
      });
      const square = (at) => values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2;
      const mean = weights.reduce(
        (sum, weight, i) =>
          sum + weight * (EPS0 * epsilon * square(12 * i) + MU0 * mu * square(12 * i + 3)),
        0,
      );
      energy += (mean * elementVolume(problem.mesh, element)) / 2;
    });
    assertClose(solver.energy(), energy, 1e-4 * energy);
    solver.dispose();
  });

  it("keep a dipole and a probe reciprocal beside an edge and a corner", async () => {
    const coupling = async (from, moment, at, component) => {
      const { tables } = await run(
        stripCase({
          materials: [{ region: "substrate", epsilon: 2, conductivity: 0.01 }],
          sources: [dipole(from, moment)],
          monitors: [{ type: "probe", at }],
          time: { end: 8e-9, step: 5e-11 },
        }),
      );
      return tables.probe[component];
    };
    const there = await coupling(NEAR_EDGE, [0, 1, 0], NEAR_CORNER, "Ez");
    const back = await coupling(NEAR_CORNER, [0, 0, 1], NEAR_EDGE, "Ey");
    assertClose(back, there, 1e-9 * Math.max(...there.map(Math.abs)));
  });

  it("see the conduction and the poles of what fills a cavity", async () => {
    const modeWith = async (material) => {
      const { tables } = await run({ ...cavityCase(), materials: [material] });
      return [tables.resonances.f[0], tables.resonances.Q[0]];
    };
    const [empty, ownQ] = await modeWith({ epsilon: 1 });
    assertClose(empty, frequencyOf(THICK_L[0]), 1e-3 * empty);
    const [, Q] = await modeWith({ conductivity: 1e-4 });
    assertClose(1 / Q - 1 / ownQ, 1e-4 / (2 * Math.PI * empty * EPS0), 2e-4 / Q);
    // In a plasma f² rises by the square of the plasma frequency.
    const [shifted] = await modeWith({
      poles: [{ type: "drude", plasmaFrequency: 4e7, damping: 0 }],
    });
    assertClose(shifted ** 2 - empty ** 2, 4e7 ** 2, 1e-3 * 4e7 ** 2);
  });

  it("carry a stripline's wave into a PML", async () => {
    const line = (length) => ({
      mesh: {
        box: {
          max: [length, 0.75, 0.5],
          cells: [4 * length, 3, 2],
          surfaces: [
            { name: "strip", min: [0.25, 0.25, 0.25], max: [length + 1, 0.5, 0.25] },
            { name: "feed", min: [0.25, 0.25, 0], max: [0.25, 0.5, 0.25] },
          ],
          pml: { cells: 3, sides: ["xmax"] },
        },
      },
      boundaries: [{ type: "pec", surface: "strip" }],
      ports: [{ type: "lumped", surface: "feed", direction: "z", resistance: 100 }],
      monitors: [{ type: "s-parameters", name: "s", frequencies: [5e7, 1e8] }],
    });
    const [short, long] = [(await run(line(1.5))).tables.s, (await run(line(2.25))).tables.s];
    for (const part of ["S11_re", "S11_im"]) assertClose(short[part], long[part], 5e-3, part);
  });
});

describe("a passive case with singular functions", () => {
  const poles = [
    { type: "drude", plasmaFrequency: 2e8, damping: 0 },
    { type: "lorentz", deltaEpsilon: 3, frequency: 5e8, damping: 0 },
    { type: "debye", deltaEpsilon: 2, relaxationTime: 1e-9 },
  ];
  const on = (boundary, ...rest) => ({ boundaries: [{ surface: "strip", ...boundary }, ...rest] });
  const rod = {
    type: "cylinder",
    name: "rod",
    from: [0.5, 0.375, 0],
    to: [0.5, 0.375, 0.25],
    radius: 0.26,
    hole: true,
  };
  const CASES = {
    "between metal walls": stripCase(),
    "at order 0": stripCase({ order: 0 }),
    "at order 4": stripCase({ order: 4 }),
    "with poles": stripCase({ materials: [{ region: "substrate", epsilon: 2, mu: 3, poles }] }),
    "with a crystal": stripCase({
      materials: [{ region: "substrate", epsilon: [2, 5, 9], conductivity: 1e-3 }],
    }),
    "with a port": stripCase({ ports: [{ type: "lumped", surface: "feed", direction: "z" }] }),
    "with a film": stripCase(on({ type: "impedance", resistance: 1 }, { type: "absorbing" })),
    "with periodic walls": stripCase(
      on({ type: "pec" }, { type: "periodic", surface: ["xmin", "xmax"] }),
      {
        surfaces: [{ name: "strip", min: [0, 0.25, 0.25], max: [1, 0.5, 0.25] }],
      },
    ),
    "with a curved rim": stripCase({ boundaries: [] }, { shapes: [rod], surfaces: [] }),
  };
  for (const [name, options] of Object.entries(CASES)) {
    it(`loses energy at every step, on the plain scheme's time step, ${name}`, async () => {
      const time = { end: 1e-6, scheme: "lsrk54" };
      const { problem } = await plan({ ...options, time });
      assert.ok(problem.edges);
      const plain = await solverFor({ ...problem, edges: undefined, derived: {} });
      const solver = await solverFor(problem);
      assert.ok(solver.timeStep > 0.95 * plain.timeStep, `${solver.timeStep / plain.timeStep}`);
      scramble(solver);
      for (let step = 0, before = solver.energy(); step < 100; step++) {
        const after = advance(solver, 1).energy();
        assert.ok(after <= before, `it grew by ${after / before - 1} in step ${step}`);
        before = after;
      }
      solver.dispose();
      plain.dispose();
    });
  }
});

describe("a run with singular functions", () => {
  const options = (more, time) =>
    stripCase(
      {
        materials: [
          {
            region: "substrate",
            epsilon: 2,
            poles: [{ type: "debye", deltaEpsilon: 1, relaxationTime: 1e-9 }],
          },
        ],
        sources: [dipole(NEAR_EDGE, [0, 1, 1])],
        time: { end: 8e-9, ...time },
        ...more,
      },
      {
        max: [1, 0.75, 3],
        cells: [4, 3, 2],
        grading: { z: [{ from: 3, to: 3, size: 0.07 }], growth: 3 },
      },
    );
  async function fieldOf(options, between = async (simulation) => simulation) {
    const simulation = await between(await createSimulation(options));
    await simulation.run();
    const [{ E }, { stepping }] = [simulation.sample(NEAR_CORNER), simulation.summary()];
    simulation.dispose();
    return { E, stepping };
  }

  it("has the same bits on three threads, and after a checkpoint", async () => {
    for (const scheme of ["lsrk134", "multirate"]) {
      const { E } = await fieldOf(options({ order: 1 }, { scheme }));
      assert.deepEqual((await fieldOf(options({ order: 1, threads: 3 }, { scheme }))).E, E);
      const resumed = await fieldOf(options({ order: 1 }, { scheme }), async (first) => {
        await first.run({ until: () => first.progress.step >= 3 });
        const second = await createSimulation(options({ order: 1 }, { scheme }));
        second.restore(first.save());
        first.dispose();
        return second;
      });
      assert.deepEqual(resumed.E, E);
    }
  });

  it("has the same field with local steps, and in single precision", async () => {
    for (const [order, scheme] of [
      [0, "lsrk54"],
      [2, "multirate"],
    ]) {
      const { E } = await fieldOf(options({ order }, { scheme: "lsrk54" }));
      const local = await fieldOf(options({ order, precision: "single" }, { scheme }));
      assert.equal(local.stepping.levels.length > 1, scheme === "multirate");
      assertClose(local.E, E, 1e-3 * Math.hypot(...E));
    }
  });
});
