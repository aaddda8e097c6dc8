import assert from "node:assert/strict";
import { simulate } from "../../examples/validation/study.ts";
import { planCase, planOnMesh } from "../../src/case/plan.ts";
import { evaluator } from "../../src/physics/expression.ts";
import { assertClose } from "../support/close.ts";

const signal = { type: "modulated", frequency: 2e8, bandwidth: 3.5e8 };

/** A periodic cell with a corner at (x, 0, z), which a pulse enters from below. */
const cell = ([x, z], wave = {}, more = {}) => ({
  mesh: { box: { cells: [1, 1, 3], min: [x, 0, z], max: [x + 0.33, 0.33, z + 1] } },
  order: 3,
  threads: 1,
  boundaries: [
    { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"], oblique: "direction" in wave },
    { type: "absorbing" },
  ],
  sources: [
    { type: "plane-wave", surface: "zmin", direction: "z", polarization: "y", signal, ...wave },
  ],
  time: { end: 32e-9, step: 3.2e-11 },
  monitors: [
    { type: "probe", at: [x + 0.1, 0.12, z + 0.9] },
    { type: "spectrum", at: [x + 0.1, 0.12, z + 0.9], frequencies: 2e8 },
  ],
  ...more,
});

describe("a pulse's timing", () => {
  it("is the same for a mesh that stands far before or beyond the coordinates' origin", async () => {
    const home = (await simulate(cell([0, 0]))).table("probe").Ey;
    for (const z of [-8, 40]) {
      const { table, summary } = await simulate(cell([0, z]));
      assert.deepEqual(summary.warnings, []);
      assertClose(table("probe").Ey, home, 1e-9);
      // Phases still count from the origin.
      const phase = (2 * Math.PI * 2e8 * (z + 0.9)) / 299792458;
      const { Ey_re, Ey_im } = table("spectrum");
      assertClose([...Ey_re, ...Ey_im], [Math.cos(phase), -Math.sin(phase)], 3e-3);
    }
  });

  it("is the same in an oblique cell that is moved with its origin, or along itself without one", async () => {
    const run = async (x, origin) =>
      (await simulate(cell([x, 0], { direction: [1, 0, 1], origin }))).table("probe").Ey;
    const home = await run(0, [0, 0, 0]);
    assertClose(Math.max(...home), 0.837, 5e-3);
    assertClose(await run(30, [30, 0, 0]), home, 1e-9);
    assertClose(await run(30), home, 1e-9);
  });

  it("is warned of if a given origin puts the pulse outside the run", async () => {
    for (const [z, when] of [
      [-8, "before the run begins"],
      [40, "after the run has ended"],
    ]) {
      const { warnings } = await planCase(cell([0, z], { origin: [0, 0, 0] }), {});
      assert.match(warnings.join(), new RegExp(`${when}.*"origin".*, ${z}\\) m`));
    }
  });

  it("stays as it was in a run that an earlier release stored, and where the pulse arrives in time", async () => {
    const start = ({ problem }) => evaluator(problem.sources[0].signal)(0, 0, 0, 13e-9);
    const home = start(await planCase(cell([0, 0]), {}));
    assert.equal(start(await planCase(cell([0, 2]), {})), home);
    const moved = cell([3, 0], { direction: [1, 0, 1], origin: [3, 0, 0] });
    const plan = await planCase(moved, {});
    assert.notEqual(start(plan), home);
    assert.equal(start(planOnMesh(moved, plan.mesh, {}, { layout: 1 })), home);
  });
});

describe("an incident field", () => {
  it("comes in through a named wall with no direction", async () => {
    const pulse = "exp(-((t - z/c0) / 3e-9 - 5)^2)";
    const source = {
      type: "incident",
      surface: "zmin",
      E: [pulse, 0, 0],
      H: [0, `${pulse}/Z0`, 0],
    };
    const { table } = await simulate(cell([0, 0], {}, { sources: [source] }));
    assertClose(Math.max(...table("probe").Ex), 1, 2e-3);
  });
});
