/** Compiles assembly/, and writes what src/backend/ needs of it into generated/ folders. */
import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { rollup } from "rollup";
import { type Build, BUILDS, storedAt } from "../src/backend/runtime/builds.ts";
import { bernsteinKernels } from "./kernels/bernstein.ts";
import { writeGenerated } from "./kernels/write.ts";
import { runNode } from "./run-node.ts";
import { typescript } from "./typescript-plugin.ts";

function writeValue(file: string, name: string, value: string | number[]): void {
  const type = typeof value === "string" ? "string" : "number[]";
  const source = `export const ${name}: ${type} = ${JSON.stringify(value)};\n`;
  writeGenerated(`src/backend/generated/${file}`, source);
}

async function compile(build: Build, ...options: string[]): Promise<Buffer> {
  const output = `build/${build}.wasm`;
  const target = ["--target", "solver", "--outFile", output, ...options, ...process.argv.slice(2)];
  await runNode("node_modules/assemblyscript/bin/asc.js", ...target);
  return readFileSync(output);
}

const { source, constants, operations } = bernsteinKernels();
writeGenerated("assembly/generated/bernstein.ts", source);
writeValue("constants.ts", "KERNEL_CONSTANTS", constants);
writeValue("operations.ts", "CURL_OPERATIONS", operations);

// The compiler gets a process of its own, since it starts several times slower under tsx.
const plugins = [typescript()];
const transform = await rollup({
  input: "scripts/kernels/bindings.ts",
  external: /^(node:|assemblyscript)/,
  plugins,
});
await transform.write({ file: "build/bindings.js" });
const binaries = await Promise.all([
  compile("plain", "--transform", "./build/bindings.js"),
  compile("relaxed", "--enable", "relaxed-simd"),
]);
const lengths = binaries.map(({ length }) => length);
const store = new Uint8Array(storedAt("relaxed", Math.max(...lengths)));
BUILDS.forEach((build, i) =>
  binaries[i].forEach((byte, at) => (store[storedAt(build, at)] = byte)),
);
writeValue("binary.ts", "DEFLATED_KERNELS", deflateRawSync(store, { level: 9 }).toString("base64"));
writeValue("lengths.ts", "BUILD_LENGTHS", lengths);

const worker = await rollup({ input: "src/backend/runtime/worker.ts", plugins });
const { output } = await worker.generate({ format: "iife" });
writeValue("worker.ts", "WORKER_SCRIPT", output[0].code);
