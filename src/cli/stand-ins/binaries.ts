/** The command has the kernels as plain files, since unpacking them takes 20 ms. */
import { readFileSync } from "node:fs";
import type * as portable from "../../backend/runtime/binaries.ts";

export const loadBinary: typeof portable.loadBinary = async (precision, build) => () =>
  readFileSync(new URL(`command/${precision}-${build}.wasm`, import.meta.url));
