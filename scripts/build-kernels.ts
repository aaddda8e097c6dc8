/** Compiles assembly/, and writes what src/backend/ needs of it into generated/ folders. */
import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { compress } from "lzma1";
import { rollup } from "rollup";
import { minifySync } from "vite";
import { type Build, BUILDS } from "../src/backend/runtime/platform.ts";
import { bernsteinKernels } from "./kernels/bernstein.ts";
import { kernelsByOrder } from "./kernels/by-order.ts";
import { writeGenerated } from "./kernels/write.ts";
import { runNode } from "./run-node.ts";
import { typescript } from "./typescript-plugin.ts";

/** Where each precision has its assembly/ and asconfig.json. The WASI command links both. */
const SOURCES = { double: ".", single: "build/single" };

function writeValues(file: string, values: Record<string, string | number[]>): void {
  const lines = Object.entries(values).map(([name, value]) => {
    const type = typeof value === "string" ? "string" : "number[]";
    return `export const ${name}: ${type} = ${JSON.stringify(value)};\n`;
  });
  writeGenerated(`src/backend/generated/${file}`, lines.join(""));
}

async function compile(precision: keyof typeof SOURCES, build: Build): Promise<Buffer> {
  const output = `build/${precision}-${build}.wasm`;
  await runNode(
    "node_modules/assemblyscript/bin/asc.js",
    ...[
      "--config",
      `${SOURCES[precision]}/asconfig.json`,
      "--target",
      "solver",
      "--outFile",
      output,
    ],
    ...["--transform", "./build/small-math.js"],
    ...(build === "relaxed" ? ["--enable", "relaxed-simd"] : []),
    ...(output === "build/double-plain.wasm" ? ["--transform", "./build/bindings.js"] : []),
    ...process.argv.slice(2),
  );
  return readFileSync(output);
}

/** Writes the module that embeds a binary, and returns that binary. */
async function embed(precision: keyof typeof SOURCES, build: Build): Promise<Buffer> {
  const binary = await compile(precision, build);
  const DEFLATED = Buffer.from(compress(binary, 7)).toString("base64");
  writeValues(`${precision}-${build}.ts`, { DEFLATED });
  return binary;
}

/**
 * The modules that src/numerics/ calls. They have no relaxed SIMD, so their sums are the same on every
 * machine. They share one memory, so only the first may have static data.
 */
async function embedNumerics(): Promise<void> {
  const binaries = ["index", "fits"].map(async (entry) => {
    const output = `build/numerics-${entry}.wasm`;
    await runNode(
      "node_modules/assemblyscript/bin/asc.js",
      ...[`assembly/numerics/${entry}.ts`, "--config", "assembly/numerics/asconfig.json"],
      ...["--outFile", output],
    );
    return readFileSync(output, "base64");
  });
  const list = JSON.stringify(await Promise.all(binaries));
  writeGenerated(
    "src/numerics/generated/binary.ts",
    `export const BINARIES: string[] = ${list};
`,
  );
}

const { source, constants, operations } = bernsteinKernels();
writeGenerated("assembly/generated/bernstein.ts", source);
writeGenerated("assembly/generated/by-order.ts", kernelsByOrder());
writeValues("constants.ts", { KERNEL_CONSTANTS: constants });
writeValues("operations.ts", { CURL_OPERATIONS: operations });
rmSync(SOURCES.single, { recursive: true, force: true });
for (const path of ["assembly", "asconfig.json"])
  cpSync(path, `${SOURCES.single}/${path}`, { recursive: true });
writeGenerated(`${SOURCES.single}/assembly/precision.ts`, "export const SINGLE = true;\n");

// The compiler gets a process of its own, since it starts several times slower under tsx.
const plugins = [typescript()];
const transform = await rollup({
  input: ["scripts/kernels/bindings.ts", "scripts/kernels/small-math.ts"],
  external: /^(node:|assemblyscript)/,
  plugins,
});
await transform.write({ dir: "build" });
const [embedded] = await Promise.all([
  Promise.all(BUILDS.flatMap((build) => [embed("double", build), embed("single", build)])),
  embedNumerics(),
]);
const hash = createHash("sha256").update(Buffer.concat(embedded)).digest("hex");
writeValues("hash.ts", { KERNELS_HASH: hash });

const worker = await rollup({ input: "src/backend/runtime/worker.ts", plugins });
const { output } = await worker.generate({ format: "iife" });
writeValues("worker.ts", { WORKER_SCRIPT: minifySync("worker.js", output[0].code).code });
