import { RunError } from "../../base/errors.ts";
import type { Precision } from "../../physics/problem.ts";
import { loadBinary } from "./binaries.ts";
import type { Build } from "./platform.ts";

/** The import `env.memory` up to its limits, whose first byte says whether it is shared. */
const MEMORY_IMPORT = [..."\x03env\x06memory\x02"].map((letter) => letter.charCodeAt(0));
const SHARED_FLAG = 2;

/** The versions are the first with SIMD, ES2023's array methods and lookbehind in patterns. */
export const TOO_OLD =
  "maxwell-dg needs WebAssembly with SIMD and ES2023, and one is missing or switched off here. " +
  "Use Node 20.19, Chrome 110, Firefox 115, Safari 16.4 or later " +
  "(for the playground, Chrome 120, Firefox 121 or Safari 17.2).";
const FORBIDDEN =
  "WebAssembly may not be compiled here. " +
  "If the page has a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.";

const compiled = new Map<string, Promise<WebAssembly.Module>>();

/** A module with one function, x ↦ f64x2.relaxed_madd(x, x, x): its preamble, type, function and code. */
const RELAXED_PROBE = [
  [0, 97, 115, 109, 1, 0, 0, 0],
  [1, 6, 1, 96, 1, 123, 1, 123],
  [3, 2, 1, 0],
  [10, 13, 1, 11, 0, 32, 0, 32, 0, 32, 0, 253, 135, 2, 11],
].flat();

/** Relaxed, where the engine has it. */
export function bestBuild(): Build {
  return globalThis.WebAssembly?.validate(Uint8Array.from(RELAXED_PROBE)) ? "relaxed" : "plain";
}

/** The kernels, compiled once for shared memory and once for memory that is not. */
export async function kernelModule(
  precision: Precision,
  shared: boolean,
  build = bestBuild(),
): Promise<WebAssembly.Module> {
  const unpack = await loadBinary(precision, build);
  const key = `${precision} ${build} ${shared}`;
  if (!compiled.has(key)) compiled.set(key, compile(unpack(), shared));
  return compiled.get(key)!;
}

async function compile(
  binary: Uint8Array<ArrayBuffer>,
  shared: boolean,
): Promise<WebAssembly.Module> {
  if (shared) {
    // The kernels use no atomics, so this flag is all that differs.
    const start = binary.findIndex((_, at) =>
      MEMORY_IMPORT.every((byte, i) => binary[at + i] === byte),
    );
    binary[start + MEMORY_IMPORT.length] |= SHARED_FLAG;
  }
  try {
    return await WebAssembly.compile(binary);
  } catch (cause) {
    throw new RunError(globalThis.WebAssembly?.validate(binary) ? FORBIDDEN : TOO_OLD, { cause });
  }
}
