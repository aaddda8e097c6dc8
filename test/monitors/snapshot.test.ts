import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { runToFolder } from "../../src/node/results.ts";
import { AnalyticSolver, simulate, valuesAt } from "../support/analytic-solver.ts";
import { assertClose } from "../support/close.ts";
import { scratchPaths } from "../support/results.ts";
import { needsVtk, readWithVtk } from "../support/vtk.ts";

describe("snapshots, read by VTK", () => {
  const scratch = scratchPaths();
  before(function () {
    needsVtk(this);
  });

  it("hold the whole polynomial at every order, raw and postprocessed", async () => {
    const points = [
      [1.5, 0.43, 0.21],
      [1.7, 0.13, 0.61],
      [0.3, 0.52, 0.93],
    ];
    const [files, degrees] = [[], []];
    for (const [order, postprocess] of [0, 1, 2, 3, 4, 5, 6].map((k) => [k, k > 3]).concat([[4]])) {
      const spec = { type: "snapshot", curl: true, postprocess };
      const simulation = simulate([spec], new AnalyticSolver({ order }));
      await simulation.run();
      files.push(scratch());
      degrees.push(postprocess ? order + 1 : order);
      writeFileSync(files.at(-1), simulation.recording.store.contents()["snapshot/20.vtu"]);
    }
    readWithVtk(files, points).forEach(({ time, volumes, values }, file) => {
      assert.equal(time, 2e-9);
      assertClose(volumes, Array(6).fill(1 / 3), 1e-14);
      values.forEach(({ position, E, H, curlE, curlH }, index) => {
        const expected = valuesAt(points[index], degrees[file], Math.cos(2));
        assertClose(position, points[index], 1e-13);
        assertClose([...E, ...H, ...curlE, ...curlH], expected, 1e-11, `degree ${degrees[file]}`);
      });
    });
  });

  it("form a time series of a region within a window, in single precision", async () => {
    const [out, point] = [scratch(), [1.5, 0.43, 0.21]];
    const spec = { region: "wedge", every: 4, window: [5e-10, 1.3e-9], precision: "single" };
    await runToFolder(simulate([{ type: "snapshot", name: "a b", ...spec }]), { out });
    const frames = [
      ...readFileSync(`${out}/a b.pvd`, "utf8").matchAll(/step="(.*?)".*file="(.*?)"/g),
    ];
    const files = frames.map((frame) => `${out}/${frame[2]}`);
    assertClose(
      frames.map((frame) => frame[1] * 1e10),
      [5, 9, 13],
      1e-9,
    );
    readWithVtk(files, [point]).forEach(({ time, regions, values: [{ E, curlE }] }, index) => {
      assert.deepEqual([time, regions, curlE], [Number(frames[index][1]), [7, 7], undefined]);
      assertClose(E, valuesAt(point, 2, Math.cos(time * 1e9)).slice(0, 3), 1e-6);
    });
  });
});
