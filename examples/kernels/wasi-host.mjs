/** A host for the WASI command: `node wasi-host.mjs dist/maxwell-dg.wasm run PROBLEM RESULTS`. */
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, preopens: { ".": "." } });

// Node 20 and 22 can crash when WebAssembly calls these directly.
const calls = Object.entries(wasi.wasiImport).map(([name, call]) => [
  name,
  (...values) => call(...values),
]);
const imports = { wasi_snapshot_preview1: Object.fromEntries(calls) };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
