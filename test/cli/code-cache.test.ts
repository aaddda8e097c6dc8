import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { VERSION } from "../../src/base/version.ts";
import { DIST, needsBuild } from "../support/browser.ts";
import { needs } from "../support/needs.ts";
import { scratchPaths } from "../support/results.ts";

describe("the command's cache of bytecode", () => {
  const scratch = scratchPaths();
  let caches, folder;
  beforeEach(function () {
    needsBuild(this);
    fs.mkdirSync((caches = scratch()), { mode: 0o700 });
    folder = join(caches, "maxwell-dg");
  });

  /** Starts the command, which must print its version and nothing else. */
  async function start({ env = {}, flags = [], dist = DIST, version = VERSION } = {}) {
    const printed = await promisify(execFile)(
      process.execPath,
      [...flags, join(dist, "cli.js"), "--version"],
      { env: { ...process.env, MAXWELL_DG_NO_CACHE: "", XDG_CACHE_HOME: caches, ...env } },
    );
    assert.deepEqual({ ...printed }, { stdout: `${version}\n`, stderr: "" });
  }
  const entries = () => fs.readdirSync(folder).map((name) => join(folder, name));
  const inodes = () => entries().map((entry) => fs.statSync(entry).ino);

  it("is written by processes that start at once, and then only read", async () => {
    await Promise.all([start(), start(), start()]);
    const written = inodes();
    assert.equal(written.length, 1);
    await start();
    assert.deepEqual(inodes(), written);
  });

  it("replaces an entry that is empty, torn or corrupt, and removes one that V8 rejects", async () => {
    await start();
    const [entry] = entries();
    const whole = fs.readFileSync(entry);
    const foreign = Buffer.alloc(1000);
    foreign.writeUInt32LE(crc32(foreign.subarray(4)));
    const corrupt = Buffer.from(whole).fill(7, 1e5, 2e5);
    for (const damaged of [Buffer.alloc(0), whole.subarray(0, 1e5), corrupt]) {
      fs.writeFileSync(entry, damaged);
      await start();
      const renewed = fs.readFileSync(entry);
      assert.ok(renewed.length > 1e6 && !renewed.equals(damaged));
    }
    fs.writeFileSync(entry, foreign);
    await start();
    assert.deepEqual(entries(), []);
  });

  it("has an entry for each set of V8's flags, and for each script even of one length", async () => {
    await start();
    await start({ flags: ["--wasm-max-mem-pages=1000"] });
    const [dist, version] = [scratch(), VERSION.replace(/\d/g, "9")];
    fs.cpSync(join(DIST, "cli.js"), join(dist, "cli.js"));
    fs.writeFileSync(join(dist, "package.json"), '{ "type": "module" }');
    const script = fs.readFileSync(join(DIST, "command.cjs"), "utf8");
    fs.writeFileSync(join(dist, "command.cjs"), script.replace(`"${VERSION}"`, `"${version}"`));
    await start({ dist, version });
    assert.equal(entries().length, 3);
  });

  it("keeps the eight newest entries", async () => {
    fs.mkdirSync(folder, { mode: 0o700 });
    for (let age = 10; age < 30; age++) {
      fs.writeFileSync(join(folder, `0-${age}`), "");
      fs.utimesSync(join(folder, `0-${age}`), 0, 1000 - age);
    }
    await start();
    const names = fs.readdirSync(folder).sort();
    assert.deepEqual(names.slice(0, -1), ["0-10", "0-11", "0-12", "0-13", "0-14", "0-15", "0-16"]);
  });

  it("is left alone if it is switched off, cannot be made, or is open to others", async function () {
    await start({ env: { MAXWELL_DG_NO_CACHE: "1" } });
    await start({ env: { XDG_CACHE_HOME: join(DIST, "cli.js") } });
    assert.deepEqual(fs.readdirSync(caches), []);
    needs(this, "POSIX", process.getuid);
    fs.mkdirSync(folder);
    for (const shared of [caches, folder]) {
      fs.chmodSync(shared, 0o777);
      await start();
      fs.chmodSync(shared, 0o700);
    }
    assert.deepEqual(entries(), []);
  });
});
