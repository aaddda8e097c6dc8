import assert from "node:assert/strict";
import { SINGULAR } from "../../examples/validation/known-answers.ts";
import { centroid } from "../../src/mesh/geometry.ts";
import { errorMapOf } from "../../src/monitors/error-map.ts";
import { createSimulation } from "../../src/node/index.ts";
import { assertClose } from "../support/close.ts";
import { guide } from "../support/guide.ts";
import { assertStudy } from "../support/study.ts";

const ell = SINGULAR.find(({ name }) => name === "L").options;
const ELL = ell(1);
const MODE = {
  initial: { cavityMode: { indices: [1, 1, 0] } },
  time: { end: 4e-9, scheme: "lsrk54" },
};

const start = (options, map = {}) =>
  createSimulation({ threads: 1, ...options, monitors: [{ type: "error-map", ...map }] });

async function finish(started) {
  const simulation = await started;
  await simulation.run();
  const { mesh, pml } = simulation.solution.problem;
  const found = { ...errorMapOf(simulation.recording.monitors), mesh, pml };
  const { worstAt } = simulation.summary().monitors["error-map"];
  simulation.dispose();
  return { ...found, worstAt };
}

describe("the error map", function () {
  this.timeout(120_000);

  it("follows the true error of a smooth field", () => assertStudy("error-map"));

  it("finds a re-entrant edge, and not the dipole", async () => {
    const { squares, error, mesh, worstAt } = await finish(
      start({ ...ell(2), edges: "plain", time: { end: 1e-7 } }),
    );
    const isAtEdge = ([x, y]) => Math.hypot(x, y) < 0.25;
    const atEdge = squares.filter((_, element) => isAtEdge(centroid(mesh, element)));
    const share = atEdge.reduce((a, b) => a + b) / error ** 2;
    assert.ok(isAtEdge(worstAt) && share > 0.7, `${worstAt}: ${share}`);
    const whole = await finish(start({ ...ell(2), time: { end: 1e-7 } }));
    assert.ok(isAtEdge(whole.worstAt) && whole.error < error, `${whole.error} against ${error}`);
  });

  it("warns of a dipole's static field", async () => {
    const signal = { type: "gaussian", bandwidth: 1e8 };
    const simulation = await start({ ...ELL, sources: [{ ...ELL.sources[0], signal }] });
    assert.match(simulation.warnings.join(), /leaves charge behind/);
    simulation.dispose();
  });

  it("is alike under local time stepping", async () => {
    const run = (scheme) => finish(start({ ...ELL, time: { end: 1e-7, scheme } }, { every: 1 }));
    assertClose((await run("multirate")).error / (await run("lsrk134")).error, 1, 0.05);
  });

  it("is the same in any unit and precision, and on any number of threads", async () => {
    const cube = { ...MODE, mesh: { box: { cells: 2 } } };
    const run = (more) => finish(start({ ...cube, ...more }, { every: 5 }));
    const { squares } = await run();
    assert.deepEqual((await run({ threads: 2 })).squares, squares);
    const small = { mesh: { unit: "mm", box: { cells: 2, max: [1000, 1000, 1000] } } };
    for (const more of [small, { precision: "single" }]) {
      assertClose((await run(more)).squares, squares, 1e-3 * Math.max(...squares));
    }
  });

  it("sees no charge where D has none, in a crystal or a curved element", async () => {
    // E is not free of divergence here, but εE is.
    const E = ["cos(pi*x)*sin(pi*y)", "-sin(pi*x)*cos(pi*y)/3", 0];
    const crystal = {
      materials: [{ epsilon: [1, 3, 1] }],
      initial: { E },
      boundaries: [{ type: "pmc", surface: ["zmin", "zmax"] }],
    };
    const shapes = [{ type: "sphere", name: "ball", center: [0.5, 0.5, 0.5], radius: 0.35 }];
    for (const precision of ["double", "single"]) {
      const common = { ...crystal, precision, order: 3, time: { end: 1e-11 } };
      const { error, mesh } = await finish(
        start({ ...common, mesh: { box: { cells: 3, shapes } } }),
      );
      assert.ok(mesh.curved && error < 0.01, `${error}`);
    }
  });

  it("leaves out the PML, and the jump on a TF/SF surface", async () => {
    const boundaries = [{ type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] }];
    const options = guide({ boundaries }, { surface: "low" }, { pml: 1 });
    const { squares, pml, error } = await finish(start(options));
    assert.ok(pml.elements.every((element) => squares[element] === 0));
    assert.ok(error > 0 && error < 2e-3, `${error}`);
  });

  it("goes on from a checkpoint, and writes a file and plots", async () => {
    const options = { ...MODE, order: 1, mesh: { box: { cells: 2 } } };
    const [first, second] = [
      await start(options, { every: 3 }),
      await start(options, { every: 3 }),
    ];
    await first.step(7);
    second.restore(first.save());
    assert.equal(second.plots().filter(({ kind }) => kind === "image").length, 3);
    assert.match(new TextDecoder().decode(second.files()["error-map.vtu"]), /Scalars="error"/);
    assert.deepEqual((await finish(second)).squares, (await finish(first)).squares);
  });
});
