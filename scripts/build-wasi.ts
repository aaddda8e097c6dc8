/** Compiles the WASI command to the given path or build/maxwell-dg.wasm. The kernels must have been built. */
import { readFileSync } from "node:fs";
import { SCRATCH_BYTES } from "../src/backend/runtime/program.ts";
import { VERSION } from "../src/base/version.ts";
import { buildNumber, PROBLEM } from "../src/node/prepared/format.ts";
import { writeGenerated } from "./kernels/write.ts";
import { runNode } from "./run-node.ts";

// A task names its kernel by its place among the solver's exports.
const solver = new WebAssembly.Module(readFileSync("build/double-plain.wasm"));
const bindings = readFileSync("src/backend/generated/bindings.ts", "utf8");
const names = WebAssembly.Module.exports(solver).map(({ name }) => name);
const kernels = names.filter((name) => RegExp(` ${name}\\(\\w+: number, _?first: `).test(bindings));
const table = (precision: string): string =>
  names.map((name) => (kernels.includes(name) ? `${precision}.${name}.index` : 0)).join(", ");

writeGenerated(
  "assembly/generated/command.ts",
  `import * as doubles from "../index";
import * as floats from "../../build/single/assembly/index";

export const RELEASE = "${VERSION}";
export const FORMAT: u32 = ${PROBLEM.format};
export const BUILD: u32 = ${buildNumber()};
export const SCRATCH_BYTES: usize = ${SCRATCH_BYTES};

export const STAGE = ${names.indexOf("stage")};
export const POSTPROCESS = ${names.indexOf("postprocess")};

const DOUBLE: StaticArray<u32> = [${table("doubles")}];
const SINGLE: StaticArray<u32> = [${table("floats")}];
let kernels = DOUBLE;

/** Chooses the kernels with so many elements to a pack. */
export function useWidth(width: i32): void {
  kernels = width == 1 ? DOUBLE : SINGLE;
}

export function runKernel(index: i32, job: usize, first: i32, last: i32, scratch: usize): void {
  call_indirect<void>(kernels[index], job, first, last, scratch);
}
`,
);

const asc = [
  ...["node_modules/assemblyscript/bin/asc.js", "--config", "assembly/wasi/asconfig.json"],
  ...["--transform", "./build/small-math.js"],
  ...["--outFile", process.argv[2] ?? "build/maxwell-dg.wasm"],
];
await runNode(...asc);
