/** Bundles src/ into dist/, with types. The kernels must have been built. */
import { chmodSync, rmSync } from "node:fs";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { bundle } from "./bundle/bundle.ts";
import { bundleCommand } from "./bundle/command.ts";
import { writeNotices } from "./bundle/notices.ts";
import { buildPlayground } from "./bundle/playground.ts";
import { runNode } from "./run-node.ts";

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

rmSync("dist", { recursive: true, force: true });

// The other two compilers run beside the rest of the build.
const marshal = runNode("--import", "tsx", "scripts/build-marshal.ts");
const command = runNode("--import", "tsx", "scripts/build-wasi.ts", "dist/maxwell-dg.wasm");

await runNode("node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json");
const types = await rollup({
  input: inputs("build/types", ".d.ts"),
  external: /^(node:|zod)/,
  plugins: [dts()],
});
await types.write({ dir: "dist", chunkFileNames: "chunks/[name].d.ts" });

await marshal;
// Libraries are bundled, so that a page needs no bundler.
const libraries = await bundle("dist", {
  input: {
    ...inputs("src", ".ts"),
    cli: "src/cli/start.ts",
    "maxwell-dg-worker": "src/node/studies/worker.ts",
  },
  external: [/^node:/, "koffi"],
});
writeNotices("dist", [...libraries, ...(await bundleCommand())]);
chmodSync("dist/cli.js", 0o755);

await import("./write-schema.ts");
await buildPlayground(libraries);
await command;
