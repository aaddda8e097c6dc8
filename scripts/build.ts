/** Bundles src/ into dist/, with types. The kernels must have been built. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, rmSync } from "node:fs";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { bundle } from "./bundle/bundle.ts";
import { writeNotices } from "./bundle/notices.ts";
import { buildPlayground } from "./bundle/playground.ts";

/** The package's entry points, by their names in dist/. */
const ENTRIES = {
  index: "index",
  solver: "node/solver",
  node: "node/index",
  kernels: "kernels/index",
};

function inputs(folder: string, extension: string): Record<string, string> {
  const entries = Object.entries(ENTRIES);
  return Object.fromEntries(entries.map(([name, path]) => [name, `${folder}/${path}${extension}`]));
}

async function inBackground(...script: string[]): Promise<void> {
  const child = spawn(process.execPath, ["--import", "tsx", ...script], { stdio: "inherit" });
  const [code] = await once(child, "exit");
  if (code !== 0) process.exit(code ?? 1);
}

rmSync("dist", { recursive: true, force: true });

// The other two compilers run beside the rest of the build.
const marshal = inBackground("scripts/build-marshal.ts");
const command = inBackground("scripts/build-wasi.ts", "dist/maxwell-dg.wasm");

const tsc = ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"];
execFileSync(process.execPath, tsc, { stdio: "inherit" });
const types = await rollup({
  input: inputs("build/types", ".d.ts"),
  external: /^(node:|zod)/,
  plugins: [dts()],
});
await types.write({ dir: "dist", chunkFileNames: "chunks/[name].d.ts" });

await marshal;
// Libraries are bundled, so that a page needs no bundler. Those of the command line stay outside.
const libraries = await bundle("dist", {
  input: { ...inputs("src", ".ts"), cli: "src/cli/main.ts" },
  external: [/^node:/, "commander", "cli-progress", "koffi"],
});
writeNotices("dist", libraries);
chmodSync("dist/cli.js", 0o755);

await buildPlayground(libraries);
await command;
await import("./write-schema.ts");
