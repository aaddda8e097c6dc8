import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SMOOTH } from "../../examples/validation/known-answers.ts";
import { planCase } from "../../src/case/plan.ts";
import { addConverge } from "../../src/cli/converge.ts";
import { variantsOf } from "../../src/drivers/variants.ts";
import { judgePasses } from "../../src/accuracy/adapt-estimate.ts";
import { estimateErrors } from "../../src/accuracy/convergence.ts";
import { dipsAndPeaks } from "../../src/accuracy/dips-and-peaks.ts";
import { nodeFiles, readCase } from "../../src/node/case-file.ts";
import { linesOf } from "../mesh/generate/inspect.ts";
import { callCommand } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";
import { assertStudy } from "../support/study.ts";

/** Runs on meshes of n³ elements. */
const levels = (counts, observable) =>
  counts.map((n, run) => ({
    order: 1,
    elements: n ** 3,
    results: { m: [{ label: "result", ...observable(1 / n, run) }] },
  }));

describe("estimates of the error", function () {
  this.timeout(120_000);

  it("are within a factor of the true errors", () => assertStudy("error-estimates"));

  it("find the limit of a power law, whatever the ratios of the meshes", () => {
    const [{ extrapolated, error, history }] = estimateErrors(
      levels([2, 3, 5], (h) => ({ values: [5 - h ** 1.2] })),
    );
    assertClose([extrapolated, error * history[2]], [5, 1.25 * 5 ** -1.2], 1e-5);
  });

  it("extrapolate both parts of a spectrum, and show it where it changed most", () => {
    const spectrum = (h) => ({
      values: [0.1, 0.3 + h * h],
      imaginary: [h * h, 0.4 - 2 * h * h],
      frequencies: [1, 2],
      scale: 1,
    });
    const [{ frequency, extrapolated, limit }] = estimateErrors(levels([4, 8, 16], spectrum));
    assertClose(
      [frequency, extrapolated, ...limit.values, ...limit.imaginary],
      [2, 0.5, 0.1, 0.3, 0, 0.4],
      1e-7,
    );
  });

  it("follow each mode past strays, and do not judge by faint ones", () => {
    const modes = (h, run) =>
      [
        { values: [10 - h, 20 - h], strengths: [1, 0.5] },
        { values: [10 - h, 19.9, 20 - h], strengths: [1, 1e-4, 0.5] },
        { values: [10 - h, 14, 20 - h], strengths: [1, 1e-3, 0.5] },
      ][run];
    const estimates = estimateErrors(levels([2, 4, 8], modes));
    assert.deepEqual(
      estimates.map(({ history }) => history),
      [
        [9.5, 9.75, 9.875],
        [NaN, NaN, 14],
        [19.5, 19.75, 19.875],
      ],
    );
    assert.equal(estimates[1].error, Infinity);
    assertClose(judgePasses(levels([2, 4, 8], modes), 1e-3).change, 0.125 / 9.875, 1e-15);
  });

  it("neither extrapolate nor trust a result whose changes grow", () => {
    const [{ converged, extrapolated, error }] = estimateErrors(
      levels([2, 4, 8], (_, run) => ({ values: [[1, 1.01, 0.97][run]] })),
    );
    assert.ok(!converged && extrapolated === 0.97 && error > 0.04);
  });

  it("take changes that hardly fall for a lack of convergence", () => {
    const [{ converged }] = estimateErrors(levels([2, 4, 8], (h) => ({ values: [50 + h ** 0.2] })));
    assert.equal(converged, false);
  });

  it("do not trust a change that is too small for any plausible order", () => {
    const plateau = (_, run) => ({ values: [[1.1, 1.001, 1.000999][run]] });
    const [{ error }] = estimateErrors(levels([2, 4, 8], plateau));
    assert.ok(error > 1e-3, `${error}`);
  });

  it("of adapt outlast two passes that change nothing, as far as the error map does", () => {
    const passes = levels([4, 5, 6, 8], (_, run) => ({ values: [run === 0 ? 0.99 : 1] }));
    const mapped = passes.map((pass, run) => ({ ...pass, fieldError: 0.1 / 2 ** run }));
    assertClose(judgePasses(mapped, 1e-3).estimate, 0.01 / 4, 1e-12);
  });

  it("find a notch between the frequencies of a spectrum, and extrapolate no flank", () => {
    const frequencies = Array.from({ length: 201 }, (_, i) => 1 + i / 100);
    /** S = ix / (1 + ix), with x the distance from the notch in half-widths. */
    const notch = (h) => {
      const xs = frequencies.map((f) => (f - (2.0037 - h)) / 0.05);
      const [values, imaginary] = [2, 1].map((power) => xs.map((x) => x ** power / (1 + x * x)));
      return { label: "S21", values, imaginary, frequencies, scale: 1 };
    };
    const [flank] = estimateErrors(levels([4, 8, 16], notch));
    assert.ok(!flank.converged && flank.extrapolated === flank.value);
    assert.equal(judgePasses(levels([4, 8, 16], notch), 1e-3).estimate, Infinity);

    const [dip] = estimateErrors(levels([4, 8, 16], (h) => dipsAndPeaks(notch(h))[0]));
    assert.deepEqual([dip.label, dip.converged], ["dip of |S21|", true]);
    assertClose(dip.extrapolated, 2.0037, 1e-3);
  });

  it("extrapolate no S-parameter beyond 1", () => {
    const turning = (h) => ({ values: [Math.cos(h)], imaginary: [Math.sin(h)], scale: 1 });
    const [{ converged, extrapolated }] = estimateErrors(levels([2, 4, 8], turning));
    assert.ok(converged && extrapolated <= 1 + 1e-15, `${extrapolated}`);
  });

  it("do not trust a small change that a turning point makes", () => {
    // The two terms of h − 2.6 h² nearly cancel in the last change.
    const result = (h) => ({ values: [1 + h - 2.6 * h * h] });
    const [{ error, value }] = estimateErrors(levels([2, 4, 8], result));
    assert.ok(error * value > 0.5 * (value - 1), `${error}`);
  });
});

describe("converge without an exact solution", function () {
  this.timeout(120_000);
  const slab = SMOOTH.find(({ name }) => name === "glass slab");
  let folder;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), "maxwell-converge-"));
    writeFileSync(join(folder, "slab.json"), JSON.stringify(slab.options(1)));
  });
  after(() => rmSync(folder, { recursive: true }));
  const call = (...args) => callCommand(addConverge, folder, "converge", "slab.json", ...args);

  it("prints each result with its limit and its error", async () => {
    const { out } = await call("--orders", "1", "--cells", "6,12,18");
    const [, megahertz, ...figures] = out
      .match(/reflectance at ([\d.]+) MHz +\S+ +\S+ +(\S+) +(\S+) +± (\S+)/)
      .map(Number);
    const [value, limit, error] = figures;
    const exact = slab.exact(1e6 * megahertz);
    assert.ok(Math.abs(limit - exact) < Math.abs(value - exact) / 3, out);
    assert.ok(Math.abs(value - exact) < error, out);
    assert.match(out, /leave out the run's length and reflections from absorbing walls/);
  });

  it("follows a pulse's peak between long steps", async () => {
    const set = [
      "materials[0].epsilon=1",
      "time.end=30 ns",
      "monitors=[{ type: probe, at: [0, 0, 0.3] }]",
    ];
    const flags = [
      ...set.flatMap((one) => ["--set", one]),
      "--cells",
      "2",
      "--orders",
      "4,5",
      "--json",
    ];
    const [{ history }] = JSON.parse((await call(...flags)).out).results;
    assertClose(history, [1, 1], 2e-4);
  });

  it("refuses runs that cannot be compared", async () => {
    await assert.rejects(call("--orders", "2"), /several orders on one mesh/);
    await assert.rejects(call("--orders", "1,2", "--cells", "6,12"), /several orders on one mesh/);
    await assert.rejects(call("--set", "monitors=null"), /nothing to compare/);
    const block = `${ROOT}/test/fixtures/golden/block.msh`;
    const twice = [`${ROOT}/examples/cavity.yaml`, "--meshes", block, block, "--orders", "0"];
    await assert.rejects(
      callCommand(addConverge, folder, "converge", ...twice, "--set", "exact=null"),
      /must be finer/,
    );
  });

  it("refines every axis, thin layers, graded cells and the PML in each run", async () => {
    const set = [
      "mesh.unit=cm",
      "mesh.box.pml={ cells: 2, sides: [zmax] }",
      "mesh.box.grading={ z: [{ from: 0, to: 0, size: 0.5 mm }] }",
      "mesh.box.surfaces=[{ name: near, min: [0, 0, 0.01], max: [1, 1, 0.01] }]",
    ];
    const read = (changes) => readCase(join(folder, "slab.json"), [...set, ...changes]);
    const counts = [];
    for (const { options } of variantsOf(read, { orders: [1], cells: [6, 9, 12] })) {
      const { mesh } = await planCase(options, nodeFiles);
      const [x, z] = [0, 2].map((axis) => linesOf(mesh, axis));
      const cellsIn = (from, to) => z.filter((level) => level > from && level <= to).length;
      counts.push([x.length - 1, cellsIn(0, 0.01), cellsIn(-1, 0), cellsIn(0.625, 1)]);
    }
    assert.deepEqual(counts, [
      [1, 1, 4, 2],
      [2, 2, 6, 3],
      [3, 3, 8, 4],
    ]);
  });

  it("shows frequencies as the case wrote them", async () => {
    const set = "monitors[0].frequencies={ from: 1 m, to: 4 m, count: 61 }";
    const { out } = await call("--set", set, "--orders", "2,3");
    assert.match(out, /reflectance at [\d.]+ m /);
    // The slab is half a wave thick at 2 m.
    assertClose(Number(out.match(/dip of reflectance \(m\) +\S+ +(\S+)/)[1]), 2, 2e-3);
  });
});
