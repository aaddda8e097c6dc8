/** Sweeps and optimisations with the solver, and their folders. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { addOptimize } from "../../src/cli/optimize.ts";
import { addSweep } from "../../src/cli/sweep.ts";
import {
  createSimulation,
  optimizeToFolder,
  readCase,
  sweep,
  sweepToFolder,
} from "../../src/node/index.ts";
import { callCommand } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";
import { filesIn, parseCsv, scratchPaths } from "../support/results.ts";

const FILE = join(ROOT, "examples/tuning.yaml");

/** Of the box's lowest mode, in Hz, from its sides in mm. */
const lowest = (L, w = 90) => (299792458e3 / 2) * Math.hypot(1 / L, 1 / w);

const SMALL = {
  parameters: { e1: 1 },
  mesh: { box: { cells: 1 } },
  order: 1,
  materials: [{ epsilon: "e1" }],
  initial: { E: [0, 0, "x*y"] },
  time: { end: 50e-9 },
  monitors: [{ type: "energy" }],
  sweep: { e1: [1, 2, 3] },
};

describe("a cavity's study", () => {
  const scratch = scratchPaths();
  const timesOf = (out) =>
    fs
      .readdirSync(`${out}/runs`)
      .map((run) => fs.statSync(`${out}/runs/${run}/summary.json`).mtimeMs);

  it("sweeps its length in two processes to the closed form, past a point that fails", async () => {
    const out = scratch();
    const flags = ["--out", out, "--jobs", "2", "--set", "sweep.L=[100, -5, 140]"];
    const printed = await callCommand(addSweep, ROOT, "sweep", FILE, ...flags);
    assert.equal(process.exitCode, 1);
    process.exitCode = undefined;
    assert.match(printed.err, /The run at L = -5 failed: .*tuning\.yaml:\d+: mesh\.box/);
    const { header, rows } = parseCsv(fs.readFileSync(`${out}/resonances.csv`));
    assert.deepEqual(
      [header.slice(0, 2), rows.map(([L]) => L)],
      [
        ["L", "f"],
        [100, 140],
      ],
    );
    for (const [L, f] of rows) assertClose(f, lowest(L), 1e-4 * f);
    const links = fs.readFileSync(`${out}/report.html`, "utf8").match(/(?<=<a href=")[^"]*/g);
    assert.deepEqual(
      links.map((link) => fs.existsSync(join(out, link))),
      [true, true],
    );
  });

  it("tunes it, resumes with the runs that it has, and writes a case that gives the best", async () => {
    const [out, controller] = [scratch(), new AbortController()];
    const stop = { out, signal: controller.signal, onRun: () => controller.abort() };
    await assert.rejects(optimizeToFolder(readCase(FILE), stop), { name: "AbortError" });
    const [first] = timesOf(out);
    const flags = ["--out", out, "--resume", "--json"];
    const { best, runs, met } = JSON.parse(
      (await callCommand(addOptimize, ROOT, "optimize", FILE, ...flags)).out,
    );
    assert.ok(met && runs <= 5 && timesOf(out).includes(first));
    assertClose(lowest(best.parameters.L), 2e9, 2e6);

    const simulation = await createSimulation(readCase(`${out}/best.yaml`));
    await simulation.run();
    assert.equal(simulation.result("resonances").columns.f[0], best.goals[0].value);
    simulation.dispose();
  });

  it("resumes a sweep within a run, and extends it", async () => {
    const [out, controller] = [scratch(), new AbortController()];
    const onProgress = ({ done }) => done > 1 && controller.abort();
    await assert.rejects(
      sweepToFolder(SMALL, { out, jobs: 1, signal: controller.signal, onProgress }),
    );
    const more = { ...SMALL, sweep: { e1: [0.5, 1, 2, 3] } };
    const { runs, tables } = await sweepToFolder(more, { out, jobs: 1, resume: true });
    assert.deepEqual(
      runs.map(({ summary }) => summary.resumedFrom),
      [undefined, undefined, 1, undefined],
    );
    // A function cannot go to another process.
    const initial = { E: [0, 0, (x, y) => x * y] };
    const whole = await sweep({ ...more, initial }, { jobs: 2 });
    const [got, wanted] = [tables, whole.tables].map(({ energy }) => energy.columns.energy);
    assertClose(got, wanted, 1e-12 * wanted[0]);
  });

  it("leaves a folder alone unless told, and then removes only its own files", async () => {
    const [out, jobs] = [scratch(), 1];
    await sweepToFolder({ ...SMALL, sweep: { e1: [1, 2] } }, { out, jobs });
    fs.writeFileSync(`${out}/runs/e1=1/notes.txt`, "mine");
    const before = filesIn(out);
    await assert.rejects(sweepToFolder(SMALL, { out, jobs }), /already holds results/);
    await assert.rejects(
      sweepToFolder({ ...SMALL, order: 2 }, { out, jobs, resume: true }),
      /its order/,
    );
    assert.deepEqual(filesIn(out), before);
    await sweepToFolder({ ...SMALL, sweep: { e1: 3 } }, { out, jobs, overwrite: true });
    assert.deepEqual(fs.readdirSync(`${out}/runs`), ["e1=1", "e1=3"]);
    assert.deepEqual(fs.readdirSync(`${out}/runs/e1=1`), ["notes.txt"]);
  });
});
