import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { text } from "node:stream/consumers";
import { MAXWELL_DG } from "../../bench/mpirun.ts";
import { DIST, needsBuild } from "../support/browser.ts";
import { assertClose } from "../support/close.ts";
import { needs } from "../support/needs.ts";
import { scratchPaths } from "../support/results.ts";
import { until } from "../support/until.ts";

const CASE = {
  mesh: { box: { cells: 2 } },
  order: 3,
  initial: { cavityMode: { indices: [1, 1, 0], amplitude: [0, 0, 1] } },
  time: { end: 1e-9 },
};

/** ε₀/8 J: the energy of that mode. */
const ENERGY = 8.8541878e-12 / 8;

const limited = (kibibytes, ...command) => [
  "sh",
  ["-c", `ulimit -v ${kibibytes}; exec "$@"`, "sh", ...command],
];

describe("under ulimit -v", () => {
  const scratch = scratchPaths();
  let file;
  before(function () {
    needsBuild(this);
    needs(this, "Linux", process.platform === "linux");
    fs.writeFileSync((file = `${scratch()}.json`), JSON.stringify(CASE));
  });

  for (const [kibibytes, threads] of [
    [8_000_000, "16"],
    [3_000_000, "2"],
  ]) {
    it(`the command runs on ${threads} threads in ${kibibytes} KiB`, () => {
      const flags = ["--out", scratch(), "--threads", threads, "--json"];
      const { status, stdout, stderr } = spawnSync(
        ...limited(kibibytes, ...MAXWELL_DG, "run", file, ...flags),
      );
      assert.equal(status, 0, `${stderr}`);
      assertClose(JSON.parse(stdout).energy.final, ENERGY, 0.01 * ENERGY);
    });
  }

  it("the command compiles no WebAssembly before it has started again", () => {
    // Node 22 compiles some when node:http is imported.
    assert.doesNotMatch(fs.readFileSync(MAXWELL_DG.at(-1), "utf8"), /from ?"(node:)?https?"/);
  });

  it("the command stops on a checkpoint when all its processes get a signal", async () => {
    const out = scratch();
    const endless = [
      "--out",
      out,
      "--set",
      "time.end=1000",
      "--set",
      "monitors=[{ type: energy }]",
    ];
    const child = spawn(...limited(8_000_000, ...MAXWELL_DG, "run", file, ...endless), {
      detached: true,
    });
    const ended = Promise.all([once(child, "close"), text(child.stderr)]);
    await until(() => fs.existsSync(`${out}/energy.csv`)).finally(() =>
      process.kill(-child.pid, "SIGTERM"),
    );
    const [[code], err] = await ended;
    assert.equal(code, 143, err);
    assert.match(err, /Stopped at step \d+ .* with a checkpoint/);
  });

  it("the library names the cure, and the cure works", () => {
    const script = `const { createSimulation } = await import(${JSON.stringify(`${DIST}/solver.js`)});
      console.log(await createSimulation(${JSON.stringify(CASE)}).then((made) => made.energy(), String));`;
    const command = limited(8_000_000, process.execPath, "--input-type=module", "--eval", script);
    const [, cure] = /^RunError: .*ulimit -v.*NODE_OPTIONS=([\w-]+)/.exec(
      spawnSync(...command).stdout,
    );
    const { stdout } = spawnSync(...command, { env: { ...process.env, NODE_OPTIONS: cure } });
    assertClose(Number(stdout), ENERGY, 0.01 * ENERGY);
  });
});
