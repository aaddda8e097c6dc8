import assert from "node:assert/strict";
import * as fs from "node:fs";
import { assertClose } from "../support/close.ts";
import { scratchPaths } from "../support/results.ts";
import {
  alone,
  assertAlike,
  checkpointOf,
  errorsIn,
  EVERYTHING,
  jobs,
  MPICH,
  onRanks,
  OPEN_MPI,
} from "./support.ts";

/** Between them, they have ports, sheets, curved elements, local steps, single precision and adaptation. */
const CASES = `${import.meta.dirname}/../fixtures/checkpoint/cases`;

describe("a run on several ranks", function () {
  const start = jobs(this);
  const scratch = scratchPaths();
  let reference, single;

  before(async () => {
    reference = scratch();
    single = await start(alone(EVERYTHING, "--out", reference));
    assert.equal(single.code, 0, single.err);
  });

  for (const [launcher, ranks, threads] of [
    [OPEN_MPI, 2, 2],
    [MPICH, 3, 1],
    [OPEN_MPI, 4, 1],
  ]) {
    it(`has one process's results with ${launcher} -n ${ranks} and --threads ${threads}`, async () => {
      const folder = scratch();
      const flags = ["--out", folder, "--threads", String(threads), "--json"];
      const { code, out, err } = await start(onRanks(launcher, ranks, EVERYTHING, ...flags));
      assert.equal(code, 0, err);
      assert.equal(err, single.err);
      assert.deepEqual(JSON.parse(out).backend, { simd: true, threads, ranks });
      assertAlike(folder, reference);
    });
  }

  for (const [name, setting, precision] of [
    ["guide", "time.end=0.5 ns"],
    ["cell", "time.end=6 fs", "single"],
    ["antenna", "time.end=1.5 ns"],
    // It ends by itself, with sums that are continued. Their fits magnify round-off.
    ["antenna", "boundaries[1].resistance=1e5", "single"],
    ["corner", "time.end=50 ns"],
    ["line", "time.end=0.25 ns"],
  ]) {
    it(`has one process's results for ${name}.yaml with ${setting} on two ranks`, async () => {
      const words = [`${CASES}/${name}.yaml`, "--set", setting, "--out"];
      const [folder, expected] = [scratch(), scratch()];
      for (const command of [alone(...words, expected), onRanks(OPEN_MPI, 2, ...words, folder)]) {
        const { code, err } = await start(command);
        assert.equal(code, 0, err);
      }
      assertAlike(folder, expected, precision);
    });
  }

  it("takes local steps on from one process's checkpoint", async () => {
    const [folder, expected] = [scratch(), scratch()];
    const words = (end, out) => [
      `${CASES}/guide.yaml`,
      "--set",
      "monitors[0].excite=[1]",
      "--set",
      `time.end=${end}`,
      "--resume",
      "--out",
      out,
    ];
    await start(alone(...words("0.3 ns", expected)));
    fs.cpSync(expected, folder, { recursive: true });
    for (const command of [
      alone(...words("0.4 ns", expected)),
      onRanks(OPEN_MPI, 3, ...words("0.4 ns", folder)),
    ]) {
      const { code, err } = await start(command);
      assert.equal(code, 0, err);
      assert.match(err, /Resuming from step/);
    }
    assert.ok(JSON.parse(fs.readFileSync(`${folder}/summary.json`)).stepping.levels.length > 1);
    assertAlike(folder, expected);
  });

  it("finds one process's automatic step", async () => {
    // So far an end is reached by shortening the step by less than a part in 10¹².
    const flags = ["--dry-run", "--json", "--set", "time.end=1000", "--set", "monitors=null"];
    const stepOf = async (command) => JSON.parse((await start(command)).out).timeStep;
    const step = await stepOf(alone(EVERYTHING, ...flags));
    assertClose(await stepOf(onRanks(OPEN_MPI, 2, EVERYTHING, ...flags)), step, 1e-12 * step);
  });

  for (const [what, cells, order] of [
    ["parts that are all edge", 1, 0],
    ["parts that a checkpoint takes in several messages", 9, 6],
  ]) {
    it(`saves and restores ${what}`, async () => {
      const [file, folder, expected] = [`${scratch()}.json`, scratch(), scratch()];
      const options = { mesh: { box: { cells } }, order, initial: { E: ["y*z", "x", "1 + x*y"] } };
      const time = { end: 2e-12, step: 1e-12 };
      fs.writeFileSync(file, JSON.stringify({ ...options, time, checkpoint: { every: 2 } }));
      for (const command of [
        alone(file, "--out", expected),
        onRanks(OPEN_MPI, 2, file, "--out", folder),
        // It takes no step, but measures the summary's last energy anew.
        onRanks(MPICH, 2, file, "--out", folder, "--resume"),
      ]) {
        const { code, err } = await start(command);
        assert.equal(code, 0, err);
      }
      assertAlike(folder, expected);
    });
  }

  it("ends when rank 0 cannot write, and resumes on any number of ranks", async () => {
    const folder = scratch();
    const flags = [EVERYTHING, "--out", folder, "--resume", "--overwrite"];
    for (const [command, failure, saved] of [
      [alone(...flags), "05", 5],
      [onRanks(OPEN_MPI, 3, ...flags), "10", 10],
      [onRanks(MPICH, 2, ...flags), "15", 15],
    ]) {
      const obstacle = `${folder}/metal/${failure}.vtu`;
      fs.mkdirSync(`${obstacle}/in-the-way`, { recursive: true });
      const { code, out, err } = await start(command);
      assert.equal(code, 1, out + err);
      assert.equal(errorsIn(err).length, 1, err);
      assert.match(errorsIn(err)[0], new RegExp(`^error: Cannot write .*${failure}.vtu`));
      assert.equal(checkpointOf(fs.readFileSync(`${folder}/checkpoint.bin`)).step, saved);
      fs.rmSync(obstacle, { recursive: true });
    }
    const { code, err } = await start(alone(...flags));
    assert.equal(code, 0, err);
    assert.match(err, /Resuming from step 15/);
    assertAlike(folder, reference);
  });
});
