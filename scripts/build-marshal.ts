/** Compiles marshal/arrays.ts, and joins it to as-bind's loader. marshal/README.md says why. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { writeGenerated } from "./kernels/write.ts";

const BINARY = resolve("build/marshal.wasm");

if (!existsSync("marshal/node_modules/assemblyscript")) {
  console.error("The workspace marshal/ is not installed. Run npm install.");
  process.exit(1);
}

// The minimal runtime collects only when it is asked to, and so never in the middle of a call.
const asc = [
  ...["node_modules/assemblyscript/bin/asc", "arrays.ts", "--binaryFile", BINARY],
  ...["--enable", "simd", "--optimizeLevel", "1", "--runtime", "minimal", "--exportRuntime"],
  ...["--transform", "as-bind", "--use", "ASC_FEATURE_RELAXED_SIMD=0"],
];
const compiled = spawnSync(process.execPath, asc, { cwd: "marshal", encoding: "utf8" });
if (compiled.status !== 0) {
  // Only now, since this compiler warns of every call that it does not inline.
  console.error(compiled.stderr);
  process.exit(1);
}

writeGenerated(
  "src/kernels/generated/marshal.js",
  `export { instantiate } from "../../../marshal/node_modules/as-bind/dist/as-bind.esm.js";
export const WASM_BASE64 = "${readFileSync(BINARY, "base64")}";\n`,
);
