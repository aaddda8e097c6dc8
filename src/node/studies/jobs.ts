/** Runs side by side, each in a process of its own, so that one which runs out of memory takes no other with it. */
import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import { InputError, RunError } from "../../base/errors.ts";
import type { CaseOptions } from "../../case/schema.ts";
import type { Solve } from "../../drivers/study.ts";
import { nodePlatform } from "../platform.ts";
import { type Reply, type Request, solverAt, type Workplace } from "./protocol.ts";

/** From this module: among the sources, in an entry of dist/, and in one of its chunks. */
const WORKER_PATHS = ["./worker.ts", "./maxwell-dg-worker.js", "../maxwell-dg-worker.js"];

/** Node's own flags that a worker needs too. Others, such as --eval or --inspect, would harm it. */
const INHERITED = /^--(import|disable-wasm-trap-handler|wasm-|max-old-space-size)/;

/** Calls `use` with up to `count` solvers that share the machine. With one, or where no worker can serve, it is this process. */
export async function withJobs<T>(
  count: number,
  options: CaseOptions,
  out: string | undefined,
  use: (solvers: Solve[]) => Promise<T>,
): Promise<T> {
  const worker = count > 1 ? workerFor(options) : undefined;
  if (!worker) return use([solverAt({ out, cores: nodePlatform.cores })]);
  const workplace = { out, cores: Math.max(1, Math.floor(nodePlatform.cores / count)) };
  const jobs = Array.from({ length: count }, () => new Job(worker, workplace));
  try {
    return await use(jobs.map(({ solve }) => solve));
  } finally {
    for (const job of jobs) job.close();
  }
}

/** There is none for a case that holds a function, nor in a program's own bundle of this package. */
function workerFor(options: CaseOptions): string | undefined {
  try {
    serialize(options);
    const paths = import.meta.url.endsWith(".ts") ? WORKER_PATHS : WORKER_PATHS.slice(1);
    return paths.map((path) => fileURLToPath(new URL(path, import.meta.url))).find(existsSync);
  } catch {
    return undefined;
  }
}

class Job {
  #child?: ChildProcess;

  constructor(
    private readonly worker: string,
    private readonly workplace: Workplace,
  ) {}

  readonly solve: Solve = (options, label, { signal, onProgress }) => {
    const child = this.#child?.connected ? this.#child : (this.#child = this.#start());
    const send = (request: Request): void => void child.send(request, () => {});
    const stop = (): void => send("stop");
    return new Promise<Awaited<ReturnType<Solve>>>((resolve, reject) => {
      child.on("message", (reply: Reply) => {
        try {
          if ("outcome" in reply) resolve(reply.outcome);
          else if ("fraction" in reply) onProgress(reply.fraction);
          else
            reject(
              reply.place ? new InputError(reply.reason, reply.place) : new RunError(reply.reason),
            );
        } catch (error) {
          // The run is still under way, and its outcome must not be taken for the next one's.
          this.close();
          reject(error);
        }
      });
      const fail = (how: string): void =>
        reject(new RunError(`Its process ${how}. If memory was short, resume with fewer --jobs.`));
      child.on("error", ({ message }) => fail(`failed: ${message}`));
      child.on("exit", (code, name) => fail(`ended with ${name ?? `code ${code}`}`));
      signal?.addEventListener("abort", stop);
      send({ ...this.workplace, options, label });
    }).finally(() => {
      for (const event of ["message", "error", "exit"]) child.removeAllListeners(event);
      signal?.removeEventListener("abort", stop);
    });
  };

  close(): void {
    if (this.#child?.connected) this.#child.disconnect();
  }

  #start(): ChildProcess {
    const { execArgv: all } = process;
    return fork(this.worker, {
      execArgv: all.filter((word, i) => INHERITED.test(word) || all[i - 1] === "--import"),
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
  }
}
