import { InputError } from "../../base/errors.ts";
import type { Precision } from "../../physics/problem.ts";
import type { Kernels } from "../generated/bindings.ts";
import { MAX_TASKS } from "./scheduler.ts";
import { Arena, type Extent, Memory } from "./memory.ts";
import { CopyingWorker } from "./copying-worker.ts";
import { kernelModule } from "./module.ts";
import { Packing } from "./packing.ts";
import type { Platform } from "./platform.ts";
import { Pool } from "./pool.ts";
import {
  type Action,
  type Program,
  type RangeKernel,
  rowsOf,
  runTable,
  SCRATCH_BYTES,
  type Task,
} from "./program.ts";

/** An instance of the kernels with its own memory, and the threads that run them. */
export class Runtime {
  /** For what lives as long as the problem. */
  readonly arena: Arena;
  /** The host's scratch, for calling a kernel directly. */
  readonly scratch: number;
  private readonly names: string[];
  private byIndex: RangeKernel[];
  private pool?: Pool;
  private copyingWorker?: CopyingWorker;
  /** Completes the program that `start` left running. */
  private complete?: () => void;

  static async create(
    platform: Platform,
    wanted = 1,
    precision: Precision = "double",
  ): Promise<Runtime> {
    const threads = platform.sharesMemory ? wanted : 1;
    const pooled = platform.sharesMemory && (threads > 1 || !platform.mayBlock);
    const module = await kernelModule(precision, pooled, platform.build);
    const memory = new Memory(pooled);
    const { exports } = await WebAssembly.instantiate(module, { env: { memory: memory.wasm } });
    const runtime = new Runtime(
      platform,
      threads,
      memory,
      new Packing(memory, precision),
      exports as unknown as Kernels,
    );
    const { byIndex, scratch } = runtime;
    if (pooled) runtime.pool = new Pool(platform, threads, module, memory, byIndex, scratch);
    else if (!platform.mayBlock)
      runtime.copyingWorker = new CopyingWorker(platform, module, memory, scratch);
    // A page's workers start only while its main thread is idle. Elsewhere they join when ready.
    if (!platform.mayBlock) await (runtime.pool ?? runtime.copyingWorker)!.ready;
    return runtime;
  }

  private constructor(
    private readonly platform: Platform,
    readonly threads: number,
    readonly memory: Memory,
    readonly packing: Packing,
    public kernels: Kernels,
  ) {
    memory.keep(kernels.heapBase());
    this.arena = new Arena(memory);
    this.scratch = memory.allocate(SCRATCH_BYTES);
    this.names = Object.keys(kernels);
    this.byIndex = Object.values(kernels);
  }

  program(work: (Task | Action)[], inputs: Extent[] = [], outputs: Extent[] = []): Program {
    if (work.length > MAX_TASKS) throw new InputError("There are too many sources. Use fewer.");
    const rows: number[] = [];
    let sequel: Program["sequel"];
    for (const [index, item] of work.entries()) {
      if (typeof item === "function") {
        sequel = { action: item, program: this.program(work.slice(index + 1)) };
        break;
      }
      const kernel = this.names.indexOf(item.kernel);
      rows.push(...rowsOf(item, kernel, this.threads, MAX_TASKS / work.length));
    }
    return { table: Uint32Array.from(rows), sequel, inputs, outputs };
  }

  /** Runs tasks one after another, each on all threads, and returns when they are done. */
  run(work: Program | (Task | Action)[]): void {
    const { table, sequel } = Array.isArray(work) ? this.program(work) : work;
    this.settle();
    if (this.pool) {
      this.pool.start(table);
      this.pool.finish();
    } else {
      runTable(table, this.byIndex, this.scratch);
    }
    if (!sequel) return;
    sequel.action();
    this.run(sequel.program);
  }

  /**
   * Like `run`, but a host that may not block gets a promise. `done` is called as soon as the
   * results are in memory. Only the program's `inputs` may have changed since it last started,
   * unless `invalidate` was called, and only its `outputs` may be read afterwards.
   */
  start(program: Program, done?: () => void): Promise<void> | undefined {
    const { pool, copyingWorker } = this;
    if (copyingWorker) return copyingWorker.run(program).then(done);
    if (!pool || this.platform.mayBlock) {
      this.run(program);
      done?.();
      return undefined;
    }
    this.settle();
    return new Promise((resolve, reject) => {
      pool.start(program.table, () => pool.busy || this.settle());
      this.complete = () => {
        try {
          pool.finish();
          done?.();
          resolve();
        } catch (error) {
          reject(error);
        }
      };
    });
  }

  /** Says that the host has changed more of what `start`'s programs read than their inputs. */
  invalidate(): void {
    this.copyingWorker?.invalidate();
  }

  /** Finishes what `start` left running, so that the memory can be read. */
  settle(): void {
    const { complete } = this;
    this.complete = undefined;
    complete?.();
  }

  /** Frees the arena for another problem. The threads stay. */
  clear(): void {
    this.settle();
    this.arena.free();
    this.invalidate();
  }

  /** Stops the threads and lets go of the memory, which probes would otherwise keep alive. */
  dispose(): void {
    this.pool?.dispose();
    this.copyingWorker?.dispose();
    this.pool = this.copyingWorker = undefined;
    [this.kernels, this.byIndex] = [{} as Kernels, []];
    this.memory.release();
  }
}
