/** Compiles assembly/, and writes what src/backend/ needs of it into generated/ folders. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { rollup } from "rollup";
import { bernsteinKernels } from "./kernels/bernstein.ts";
import { writeGenerated } from "./kernels/write.ts";
import { typescript } from "./typescript-plugin.ts";

function writeValue(file: string, name: string, value: string | number[]): void {
  const type = typeof value === "string" ? "string" : "number[]";
  const source = `export const ${name}: ${type} = ${JSON.stringify(value)};\n`;
  writeGenerated(`src/backend/generated/${file}`, source);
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
const asc = ["node_modules/assemblyscript/bin/asc.js", "--target", "solver"];
const options = ["--transform", "./build/bindings.js", ...process.argv.slice(2)];
if (spawnSync(process.execPath, [...asc, ...options], { stdio: "inherit" }).status !== 0)
  process.exit(1);
const binary = deflateRawSync(readFileSync("build/solver.wasm"), { level: 9 });
writeValue("binary.ts", "DEFLATED_KERNELS", binary.toString("base64"));

const worker = await rollup({ input: "src/backend/runtime/worker.ts", plugins });
const { output } = await worker.generate({ format: "iife" });
writeValue("worker.ts", "WORKER_SCRIPT", output[0].code);
