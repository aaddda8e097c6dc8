/** Compiles the WASI command to the given path or build/maxwell-dg.wasm. The kernels must have been built. */
import { readFileSync } from "node:fs";
import { SCRATCH_BYTES } from "../src/backend/runtime/program.ts";
import { VERSION } from "../src/base/version.ts";
import { buildNumber, PROBLEM } from "../src/node/prepared/format.ts";
import { writeGenerated } from "./kernels/write.ts";
import { runNode } from "./run-node.ts";

// A task names its kernel by its place among the solver's exports.
const solver = new WebAssembly.Module(readFileSync("build/plain.wasm"));
const bindings = readFileSync("src/backend/generated/bindings.ts", "utf8");
const names = WebAssembly.Module.exports(solver).map(({ name }) => name);
const kernels = names.filter((name) => bindings.includes(` ${name}(job: number, first: number`));
const table = names.map((name) => (kernels.includes(name) ? `${name}.index` : 0));

writeGenerated(
  "assembly/generated/command.ts",
  `import { ${kernels.join(", ")} } from "../index";

export const RELEASE = "${VERSION}";
export const FORMAT: u32 = ${PROBLEM.format};
export const BUILD: u32 = ${buildNumber()};
export const SCRATCH_BYTES: usize = ${SCRATCH_BYTES};

const KERNELS: StaticArray<u32> = [${table.join(", ")}];

export function runKernel(index: i32, job: usize, first: i32, last: i32, scratch: usize): void {
  call_indirect<void>(KERNELS[index], job, first, last, scratch);
}
`,
);

const asc = [
  ...["node_modules/assemblyscript/bin/asc.js", "--config", "assembly/wasi/asconfig.json"],
  ...["--outFile", process.argv[2] ?? "build/maxwell-dg.wasm"],
];
await runNode(...asc);
