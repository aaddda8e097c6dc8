import assert from "node:assert/strict";
import { RunError } from "../../src/base/errors.ts";
import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { apply, constant, product, variable } from "../../src/physics/expression.ts";
import { currentSource } from "../../src/physics/sources.ts";
import { paperTimeStep } from "../../src/solver/time-step.ts";
import { needsShared, SHARED } from "../support/needs.ts";
import {
  advance,
  cube,
  motleyProblem,
  problemOn,
  scramble,
  solverFor,
} from "../support/problems.ts";

/** Over as much work as so many steps of the paper's scheme. */
function assertEnergyNeverGrows(solver, paperSteps) {
  scramble(solver);
  const steps = (5 * paperSteps) / solver.stepping.evaluations;
  for (let step = 0, before = solver.energy(); step < steps; step++) {
    const after = advance(solver, 1).energy();
    assert.ok(
      after <= before * (1 + 1e-13),
      `the energy grew by ${after / before} at step ${step}`,
    );
    before = after;
  }
}

/** A current whose signal is exp(rate · t), with the rate in growths of e per step. */
function growingCurrent(rate, step) {
  const signal = apply("exp", product(rate / step, variable("t")));
  return currentSource({ density: [constant(0), constant(0), constant(1)], signal });
}

describe("the time step", () => {
  for (let order = 0; order <= 6; order++) {
    it(`is at least 3.5 times the paper's on the cube, and stable, at order ${order}`, async () => {
      const problem = problemOn(cube(order < 4 ? 4 : 2), order, { scheme: "lsrk54" });
      const solver = await solverFor(problem);
      const ratio = solver.timeStep / paperTimeStep(problem);
      assert.ok(ratio >= 3.5, `the ratio is ${ratio}`);
      assertEnergyNeverGrows(solver, 100);
    });

    it(`is stable on distorted meshes with ε from 0.25 to 80 at order ${order}`, async () => {
      for (let seed = 0; seed < (order < 4 ? 6 : 2); seed++) {
        assertEnergyNeverGrows(await solverFor(motleyProblem(order, seed, order < 4 ? 3 : 2)), 100);
      }
    });
  }

  it("is stable where complex eigenvalues lead, and the power method's estimate swings", async function () {
    needsShared(this);
    const mesh = { file: `${SHARED}/meshes/sfepy_octahedron.node` };
    const { problem } = await planCase({ mesh, order: 2, time: { end: 1e-4 } }, nodeFiles);
    assertEnergyNeverGrows(await solverFor(problem), 400);
  });

  for (const [name, options] of Object.entries({
    "flat elements between two resistive walls": {
      mesh: { unit: "mm", box: { max: [40, 37.673, 5], cells: [2, 1, 1] } },
      boundaries: [
        { type: "pmc", surface: ["ymin", "ymax"] },
        { type: "absorbing", surface: ["xmin", "xmax"] },
      ],
    },
    "an oblique cell": {
      mesh: { box: { max: [0.25, 0.25, 1], cells: [1, 1, 4] } },
      order: 3,
      boundaries: [
        { type: "absorbing", surface: ["zmin", "zmax"] },
        { type: "periodic", oblique: true },
      ],
      sources: [
        {
          type: "plane-wave",
          direction: [0.6, 0, 0.8],
          polarization: [0, 1, 0],
          signal: "sin(1e8*t)",
        },
      ],
    },
  })) {
    it(`is stable in ${name}, where modes near the imaginary axis set it`, async () => {
      for (const scheme of ["lsrk134", "lsrk234", "lsrk254", "lsrk354", "multirate"]) {
        const { problem } = await planCase({ ...options, time: { end: 1e-6, scheme } }, nodeFiles);
        const solver = await solverFor({ ...problem, sources: [], topFrequency: 1 });
        scramble(solver);
        const [early, late] = [500, 3000].map((work) =>
          advance(solver, work / solver.stepping.evaluations).energy(),
        );
        assert.ok(late <= early, scheme);
      }
    });
  }

  it("finds one flattened element among thousands", async () => {
    const mesh = cube(10);
    const middle = mesh.vertices.findIndex(
      (_, i, all) => i % 3 === 0 && [0, 1, 2].every((axis) => all[i + axis] === 0.5),
    );
    mesh.vertices[middle] += 0.06;
    assertEnergyNeverGrows(await solverFor(problemOn(mesh, 1)), 100);
  });

  it("follows the paper's rule, shortened to land on the end", async () => {
    // A sixth of a cube of side h has V = h³/6 and A = (1 + √2) h².
    const rule = (0.46 * 0.25) / (6 * (1 + Math.SQRT2) * 299792458);
    const solver = await solverFor(
      problemOn(cube(4), 2, { timeStep: "cfl", endTime: 10.5 * rule }),
    );
    assert.equal(solver.steps, 11);
    assert.ok(Math.abs(paperTimeStep(solver.problem) / rule - 1) < 1e-14);
    assert.equal(advance(solver).time, 10.5 * rule);
  });
});

describe("a run that blows up", () => {
  const problem = problemOn(cube(3), 2);
  const step = paperTimeStep(problem);

  for (const [name, sources] of [
    ["without", []],
    ["with", [growingCurrent(0, step)]],
  ]) {
    it(`stops at once ${name} sources, and says when, where and what to change`, async () => {
      const solver = await solverFor({ ...problem, sources, timeStep: 6 * step });
      assert.match(solver.warnings[0], /may be unstable/);
      scramble(solver);
      const message = /by step \d+ \(t = .* s\), in element \d+ near \(.*\) m\. .*too long.*auto/;
      assert.throws(
        () => advance(solver),
        (error) => error instanceof RunError && message.test(error.message),
      );
      assert.ok(solver.step < 10);
    });
  }

  it("stops soon after a long step has let a mode near the imaginary axis grow", async () => {
    const box = cube(2);
    const flat = { ...box, vertices: box.vertices.map((x, i) => (i % 3 === 2 ? x / 8 : x)) };
    const driven = problemOn(flat, 3, { scheme: "lsrk254", sources: [growingCurrent(0, 1)] });
    const size = 1.12 * (await solverFor(driven)).timeStep;
    const solver = await solverFor({
      ...driven,
      derived: { stepping: { scheme: "lsrk254", size } },
    });
    scramble(solver);
    assert.throws(() => advance(solver, 30), /blew up/);
  });

  it("is not mistaken for a source that grows fast", async () => {
    const sources = [growingCurrent(0.5, 3.9 * step)];
    const solver = await solverFor({ ...problem, sources, timeStep: 3.9 * step });
    assert.ok(Number.isFinite(advance(solver, 200).energy()));
  });

  it("blames a formula that is not finite", async () => {
    const signal = apply("sqrt", apply("subtract", 5 * step, variable("t")));
    const solver = await solverFor({
      ...problem,
      sources: [currentSource({ density: [constant(0), constant(0), constant(1)], signal })],
    });
    assert.throws(() => advance(solver), /formula is finite/);
  });
});
