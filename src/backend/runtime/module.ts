import { inflateSync } from "fflate";
import { RunError } from "../../base/errors.ts";
import { DEFLATED_KERNELS } from "../generated/binary.ts";
import { BUILD_LENGTHS } from "../generated/lengths.ts";
import { type Build, BUILDS, storedAt } from "./builds.ts";

/** The import `env.memory` up to its limits, whose first byte says whether it is shared. */
const MEMORY_IMPORT = [..."\x03env\x06memory\x02"].map((letter) => letter.charCodeAt(0));
const SHARED_FLAG = 2;

const NO_SIMD =
  "maxwell-dg needs WebAssembly with SIMD, which is missing or switched off here. " +
  "Use Node 20, Chrome 110, Firefox 115, Safari 16.4 or later.";
const FORBIDDEN =
  "WebAssembly may not be compiled here. " +
  "If the page has a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.";

const compiled = new Map<string, Promise<WebAssembly.Module>>();

let store: Uint8Array | undefined;
let best: Build | undefined;

/** Relaxed, where the engine has it. */
export function bestBuild(): Build {
  return (best ??= globalThis.WebAssembly?.validate(binaryOf("relaxed")) ? "relaxed" : "plain");
}

/** The embedded kernels, compiled once for shared memory and once for memory that is not. */
export function kernelModule(shared: boolean, build = bestBuild()): Promise<WebAssembly.Module> {
  const key = `${build} ${shared}`;
  if (!compiled.has(key)) compiled.set(key, compile(binaryOf(build), shared));
  return compiled.get(key)!;
}

function binaryOf(build: Build): Uint8Array<ArrayBuffer> {
  store ??= inflateSync(Uint8Array.from(atob(DEFLATED_KERNELS), (letter) => letter.charCodeAt(0)));
  return new Uint8Array(BUILD_LENGTHS[BUILDS.indexOf(build)]).map(
    (_, at) => store![storedAt(build, at)],
  );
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
    throw new RunError(globalThis.WebAssembly?.validate(binary) ? FORBIDDEN : NO_SIMD, { cause });
  }
}
