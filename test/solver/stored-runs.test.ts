/** What earlier releases wrote, as test/fixtures/checkpoint/make.mjs describes. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { addExport } from "../../src/cli/export.ts";
import { addRun } from "../../src/cli/run.ts";
import { createSimulation, readCase, runToFolder } from "../../src/node/index.ts";
import { decodeCheckpoint, encodeCheckpoint, sourceOf } from "../../src/solver/checkpoint.ts";
import { digest } from "../../src/solver/fingerprint.ts";
import { concatenate } from "../../src/solver/store.ts";
import { CASES } from "../fixtures/checkpoint/case.ts";
import { needsBuild } from "../support/browser.ts";
import { callCommand, startCli } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";
import { assertSameTables, filesIn, scratchPaths, textOf } from "../support/results.ts";

const FIXTURES = join(ROOT, "test/fixtures/checkpoint");

const caseFile = (name) => join(FIXTURES, "cases", `${name}.yaml`);
const summaryIn = (files) => JSON.parse(textOf(files["summary.json"]));

describe("stored runs", () => {
  const scratch = scratchPaths();

  function unpack(zip) {
    const folder = scratch();
    for (const [name, bytes] of Object.entries(unzipSync(fs.readFileSync(join(FIXTURES, zip))))) {
      fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
      fs.writeFileSync(join(folder, name), bytes);
    }
    return folder;
  }

  for (const zip of fs.readdirSync(FIXTURES).filter((name) => /^format-\d-\w+\.zip$/.test(name))) {
    it(`go on from ${zip} to the results of the release that wrote it`, async () => {
      const folder = unpack(zip);
      const file = caseFile(zip.match(/(\w+)\.zip/)[1]);
      await callCommand(addRun, folder, "run", file, "--out", "stopped", "--resume");
      const [actual, expected] = ["stopped", "whole"].map((name) => filesIn(join(folder, name)));
      const roundOff = readCase(file).precision === "single" ? 1e-4 : 1e-10;
      const { "s.csv": s, ...others } = expected;
      // S holds the continuation of the ringing, which releases have fitted in different ways.
      if (s) assertSameTables(actual, { "s.csv": s }, Math.max(roundOff, 1e-5));
      if (Object.keys(others).some((name) => name.endsWith(".csv")))
        assertSameTables(actual, others, roundOff);
      const [got, wanted] = [actual, expected].map(summaryIn);
      assert.ok(got.resumedFrom > 0.4 * wanted.steps && got.resumedFrom < 0.7 * wanted.steps);
      for (const key of ["elements", "steps", "timeStep", "time"])
        assert.equal(got[key], wanted[key], key);
      assertClose(got.energy.final, wanted.energy.final, 10 * roundOff * wanted.energy.final);
      if (expected["snapshot.pvd"])
        assert.equal(textOf(actual["snapshot.pvd"]), textOf(expected["snapshot.pvd"]));
    });
  }

  it("go on in a process that has loaded nothing for an earlier case", async function () {
    needsBuild(this);
    const words = ["run", caseFile("antenna"), "--out", "stopped", "--resume"];
    const { code, err } = await startCli(unpack("format-2-antenna.zip"), ...words).result;
    assert.equal(code, 0, err);
    assert.match(err, /^Resuming from step/m);
  });

  for (const [name, options] of Object.entries(CASES)) {
    it(`restore ${name}.bin into a simulation that was set up otherwise`, async () => {
      const simulation = await createSimulation(options);
      const probe = simulation.probe([0.2, 0.2, 0.2]);
      simulation.restore(fs.readFileSync(join(FIXTURES, `${name}.bin`)));
      assert.equal(simulation.progress.step, 4);
      assert.deepEqual([...probe.read().subarray(0, 3)], simulation.sample([0.2, 0.2, 0.2]).E);
      await simulation.run();
      assertSameTables(simulation.files(), filesIn(unpack(`${name}.results.zip`)));
      simulation.dispose();
    });
  }

  it("take format 1 from an engine that gave the sources' band other last bits", async () => {
    const bytes = fs.readFileSync(join(unpack("format-1-ball.zip"), "stopped/checkpoint.bin"));
    const saved = decodeCheckpoint(sourceOf(bytes));
    const simulation = await createSimulation(readCase(caseFile("ball")));
    const materials = simulation.solution.problem.materials.map((material) => {
      const { skinFrequency } = material;
      return skinFrequency
        ? { ...material, skinFrequency: skinFrequency * (1 - 2 ** -50) }
        : material;
    });
    assert.notEqual(digest(materials), saved.fingerprint.materials);
    saved.fingerprint.materials = digest(materials);
    simulation.restore(concatenate(encodeCheckpoint(saved)));
    assert.deepEqual(simulation.solution.problem.materials, materials);
    simulation.dispose();
  });

  it("refuse format 1 for another case, and say what differs", async () => {
    const saved = fs.readFileSync(join(unpack("format-1-film.zip"), "stopped/checkpoint.bin"));
    for (const [setting, part] of [
      ["materials[0].poles[0].damping=101e12", "materials"],
      ["pml={ cutoff: 1e12 }", "pml"],
      ["monitors[3].every=99", "monitors"],
      ["time.step=1e-18", "time.step"],
    ]) {
      const simulation = await createSimulation(readCase(caseFile("film"), [setting]));
      assert.throws(() => simulation.restore(saved), new RegExp(`differs in its ${part}\\.`));
      simulation.dispose();
    }
  });

  it("start again in a folder of format 1 that has no checkpoint, if the case is the same", async () => {
    const out = join(unpack("format-1-ball.zip"), "stopped");
    fs.rmSync(join(out, "checkpoint.bin"));
    const resume = async (...settings) => {
      const simulation = await createSimulation(readCase(caseFile("ball"), settings));
      return runToFolder(simulation, { out, resume: true }).finally(() => simulation.dispose());
    };
    await assert.rejects(resume("sources[1].signal.frequency=6e9"), /differs in its sources\./);
    assert.equal((await resume()).resumedFrom, undefined);
  });

  it("import the WASI command's results of format 1 as their own release did", async () => {
    const folder = unpack("wasi-format-1.zip");
    const expected = filesIn(folder);
    await callCommand(addExport, folder, "import", "cavity.results", "--out", "imported");
    const actual = filesIn(join(folder, "imported"));
    assertSameTables(actual, expected, 1e-14);
    assert.deepEqual(summaryIn(actual).errors, summaryIn(expected).errors);
  });
});
