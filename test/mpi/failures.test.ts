import assert from "node:assert/strict";
import * as fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { scratchPaths } from "../support/results.ts";
import { alone, checkpointOf, errorsIn, jobs, MPICH, onRanks, OPEN_MPI } from "./support.ts";

/** It would take years. */
const ENDLESS = {
  mesh: { box: { cells: 2 } },
  order: 1,
  initial: { cavityMode: { indices: [1, 1, 1] } },
  time: { end: 1000, step: "cfl" },
  checkpoint: { every: 3 },
};

/** The processes below a launcher that have none below them. */
function ranksOf(pid) {
  const children = fs
    .readdirSync(`/proc/${pid}/task`)
    .flatMap(
      (task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
  const isRank = (child) => fs.readlinkSync(`/proc/${child}/exe`) === process.execPath;
  return children.flatMap((child) => (isRank(child) ? [Number(child)] : ranksOf(child)));
}

describe("an MPI job that cannot finish", function () {
  const start = jobs(this);
  const scratch = scratchPaths();
  let file, folder, flags;

  beforeEach(() => {
    [file, folder] = [`${scratch()}.json`, scratch()];
    fs.writeFileSync(file, JSON.stringify(ENDLESS));
    flags = [file, "--out", folder];
  });

  async function assertSaysOnce(job, exitCode, message) {
    const { code, out, err } = await job;
    assert.equal(errorsIn(err).length, 1, out + err);
    assert.match(errorsIn(err)[0], message);
    assert.equal(code, exitCode, out + err);
  }

  async function signalLastRank(job, signal) {
    let ended;
    job.then((result) => (ended = result));
    while (!fs.existsSync(`${folder}/checkpoint.bin`)) {
      assert.equal(ended, undefined);
      await sleep(20);
    }
    process.kill(Math.max(...ranksOf(job.pid)), signal);
    const result = await job;
    return { ...result, ...checkpointOf(fs.readFileSync(`${folder}/checkpoint.bin`)) };
  }

  it("reports a bad case once", () =>
    assertSaysOnce(start(onRanks(OPEN_MPI, 3, ...flags, "--set", "ordr=2")), 2, /mean "order"/));

  it("reports a bad option once", () =>
    assertSaysOnce(start(onRanks(MPICH, 2, ...flags, "--thread")), 2, /unknown option/));

  it("refuses a folder with results, which only rank 0 sees", () => {
    fs.mkdirSync(folder);
    fs.writeFileSync(`${folder}/summary.json`, "{}");
    return assertSaysOnce(start(onRanks(MPICH, 2, ...flags)), 2, /^error: .*already holds results/);
  });

  for (const launcher of [OPEN_MPI, MPICH]) {
    it(`is aborted under ${launcher} when only a later rank cannot read the case`, () => {
      const second = [":", "-n", "1", ...alone(`${file}.missing`, "--mpi")];
      const job = start([...onRanks(launcher, 1, ...flags), ...second]);
      return assertSaysOnce(job, 2, /^error on rank 1: .*missing/);
    });
  }

  // An abort would say "error on rank 0".
  for (const [name, time, left] of [
    ["energy.csv", "1000", ["checkpoint.bin"]],
    ["checkpoint.bin", "1000", ["energy.csv"]],
    ["report.html", "2e-10", ["checkpoint.bin", "energy.csv"]],
  ]) {
    it(`stops on all ranks together when ${name} cannot be written`, async () => {
      const obstacle = name === "checkpoint.bin" ? `${name}.partial` : name;
      fs.mkdirSync(`${folder}/${obstacle}`, { recursive: true });
      const settings = ["--set", `time.end=${time}`, "--set", "monitors=[{type: energy}]"];
      const job = start(onRanks(MPICH, 2, ...flags, ...settings, "--overwrite"));
      await assertSaysOnce(job, 1, new RegExp(`^error: Cannot write .*${name}`));
      assert.deepEqual(fs.readdirSync(folder).sort(), [".maxwell-dg", obstacle, ...left].sort());
    });
  }

  it("refuses ranks that have read different cases", () => {
    const second = [":", "-n", "1", ...alone(...flags, "--set", "mesh.box.cells=3", "--mpi")];
    const job = start([...onRanks(OPEN_MPI, 1, ...flags), ...second]);
    return assertSaysOnce(job, 2, /Ranks 0 and 1 have read different cases/);
  });

  it("says how many ranks a large case needs", () => {
    const large = ["--set", "order=6", "--set", "mesh.box.cells=62"];
    return assertSaysOnce(start(onRanks(MPICH, 2, ...flags, ...large)), 2, /at least 3 ranks/);
  });

  it("reports a blow-up once, in the words of one process", async () => {
    const unstable = [
      "--overwrite",
      "--set",
      "time.step=1e-9",
      "--set",
      "initial={E: [x*y^2, z, x]}",
    ];
    const single = await start(alone(...flags, ...unstable));
    assert.match(single.err, /blew up by step \d+ .* in element/);
    const { code, err } = await start(onRanks(OPEN_MPI, 2, ...flags, ...unstable));
    assert.deepEqual([code, errorsIn(err)], [1, errorsIn(single.err)]);
  });

  it("stops on a checkpoint when any rank is interrupted", async () => {
    const job = start(onRanks(OPEN_MPI, 2, ...flags));
    const { code, err, step } = await signalLastRank(job, "SIGTERM");
    assert.equal(code, 143, err);
    assert.equal(err.match(/Stopped at step \d+/g).join(), `Stopped at step ${step}`);
  });

  it("ends when a rank is killed, with a whole checkpoint", async () => {
    const { code, step } = await signalLastRank(start(onRanks(MPICH, 2, ...flags)), "SIGKILL");
    assert.notEqual(code, 0);
    assert.equal(step % 3, 0);
  });

  it("says what to install", async () => {
    const job = start(onRanks(OPEN_MPI, 2, ...flags), { MAXWELL_DG_MPI: `${folder}/libmpi.so` });
    await assertSaysOnce(job, 2, /found no MPI library.*apt install openmpi-bin/);

    const hide = `import Module from "node:module"; const find = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) => find(name.replace(/^koffi$/, "absent"), ...rest);`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hide)}` };
    await assertSaysOnce(start(alone(...flags, "--mpi"), env), 2, /npm install koffi/);
  });

  it("refuses a library that is not the launcher's", () => {
    const env = { MAXWELL_DG_MPI: "libmpich.so.12", UCX_TLS: "self,sm" };
    const job = start(onRanks(OPEN_MPI, 2, ...flags), env);
    return assertSaysOnce(job, 2, /2 processes were started, but libmpich.so.12 finds 1/);
  });
});
