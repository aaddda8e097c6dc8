/**
 * V8 checks WebAssembly's bounds by reserving up to 10 GiB of address space around each memory, which
 * a cluster's `ulimit -v` forbids. Only a flag at Node's start makes it check them in code instead.
 */
import { spawn, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { MEMORY_LIMIT, PAGE } from "../backend/runtime/reserve.ts";
import { RELAUNCHED, SIGNALS } from "./interrupts.ts";

const FLAG = "--disable-wasm-trap-handler";

/** Room for three memories with their guard regions, two for `adapt` and that of numerics/, and for Node itself. */
const AMPLE_BYTES = 34 * 2 ** 30;

/** Of the free address space. Threads and the JavaScript heap need the rest. */
const WASM_SHARE = 2 / 3;

/** Runs this command again with that flag if it must, and says whether it did. */
export async function relaunchIfConfined(): Promise<boolean> {
  const free = freeAddressSpace();
  const { execPath, execArgv, argv, env } = process;
  if (free >= AMPLE_BYTES || [...execArgv, env.NODE_OPTIONS].join().includes(FLAG)) return false;

  const pages = Math.floor(Math.min(WASM_SHARE * free, MEMORY_LIMIT) / PAGE);
  const flags = [FLAG, `--wasm-max-mem-pages=${pages}`, ...execArgv];
  const child = spawn(execPath, [...flags, ...argv.slice(1)], {
    // glibc would reserve 64 MiB for each thread's heap.
    env: { MALLOC_ARENA_MAX: "2", ...env, [RELAUNCHED]: "1" },
    stdio: descriptors(),
  });
  let signals = 0;
  for (const name of SIGNALS) process.on(name, () => child.kill(signals++ ? "SIGKILL" : name));
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  process.exitCode = code ?? 128 + constants.signals[signal];
  return true;
}

/** The standard three, and those that the command names: MPICH's socket, and a shell's pipes. */
function descriptors(): StdioOptions {
  const pipes = process.argv.map((word) => /\/dev\/fd\/(\d+)$/.exec(word)?.[1]);
  const kept = [0, 1, 2, ...[process.env.PMI_FD, ...pipes].filter(Boolean).map(Number)];
  return Array.from({ length: Math.max(...kept) + 1 }, (_, fd) =>
    kept.includes(fd) ? fd : "ignore",
  );
}

/** In bytes. Only Linux enforces the limit. */
function freeAddressSpace(): number {
  const field = (file: string, pattern: RegExp): number =>
    Number(pattern.exec(readFileSync(`/proc/self/${file}`, "utf8"))?.[1]);
  try {
    const limit = field("limits", /^Max address space\s+(\d+)/m);
    return limit - 1024 * field("status", /^VmSize:\s+(\d+)/m) || Infinity;
  } catch {
    return Infinity;
  }
}
