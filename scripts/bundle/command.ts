/** The command is one CommonJS script, since only that can run from V8's cache: see src/cli/code-cache.ts. */
import { cpSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, resolve } from "node:path";
import type { Plugin } from "rollup";
import { minifySync } from "vite";
import { BUILDS } from "../../src/backend/runtime/platform.ts";
import { bundle } from "./bundle.ts";

/** Each file there takes the place of the portable module of its name. */
const STAND_INS = "src/cli/stand-ins";

const forNode: Plugin = {
  name: "for-node",
  resolveId(source) {
    const name = basename(source);
    return readdirSync(STAND_INS).includes(name) ? resolve(STAND_INS, name) : null;
  },
  // The script is read at every start, and soonest if it is short and in ASCII. Its names stay, for stacks.
  renderChunk: (source, { fileName }) =>
    minifySync(fileName, source, {
      compress: false,
      mangle: false,
      codegen: { removeWhitespace: false, asciiOnly: true },
    }).code,
  writeBundle() {
    for (const name of BUILDS.flatMap((build) => [`double-${build}`, `single-${build}`]))
      cpSync(`build/${name}.wasm`, `dist/command/${name}.wasm`);
  },
};

/** Writes dist/command.cjs and its kernels, and returns the files that went in. */
export function bundleCommand(): Promise<string[]> {
  return bundle(
    "dist",
    {
      input: "src/cli/main.ts",
      external: (id) => isBuiltin(id) || id === "koffi",
      plugins: [forNode],
    },
    {
      format: "cjs",
      entryFileNames: "command.cjs",
      inlineDynamicImports: true,
      dynamicImportInCjs: false,
    },
  );
}
