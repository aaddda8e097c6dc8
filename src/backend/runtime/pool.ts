import { WORKER_SCRIPT } from "../generated/worker.ts";
import { Board } from "./board.ts";
import { type Memory, PAGE } from "./memory.ts";
import {
  type Cause,
  type Platform,
  stopWhenForgotten,
  type Thread,
  threadStopped,
} from "./platform.ts";
import { type RangeKernel, SCRATCH_BYTES } from "./program.ts";
import type { Invitation } from "./worker.ts";

/**
 * A blocked host hears no events, so it gives a thread up for dead after this many waits of 100 ms
 * for one chunk. Counting waits, unlike reading a clock, survives a suspended process.
 */
const PATIENCE = 100;

/** What the threads' handlers may hold without keeping the pool alive. */
class Crew {
  readonly threads: Thread[] = [];
  cause?: Cause;
  /** Called when a program finishes or a thread dies. */
  listener?: () => void;

  constructor(readonly board: Board) {}

  hire(platform: Platform, invitation: Invitation): Promise<void> {
    return new Promise((settled) => {
      const thread = platform.spawn(WORKER_SCRIPT, {
        message: (message) => (message === "ready" ? settled() : this.listener?.()),
        death: (reason) => {
          this.cause ??= reason;
          this.board.fail();
          settled();
          this.listener?.();
        },
      });
      this.threads.push(thread);
      thread.post(invitation);
    });
  }

  readonly dismiss = (): void => {
    this.cause ??= "the simulation was disposed of";
    this.board.fail();
    for (const thread of this.threads.splice(0)) thread.stop();
    this.listener?.();
  };
}

/** Threads that share one memory. The host is one of them where it may block. */
export class Pool {
  private readonly crew: Crew;
  private readonly hired: Promise<unknown>;

  constructor(
    private readonly platform: Platform,
    threads: number,
    module: WebAssembly.Module,
    private readonly memory: Memory,
    private readonly kernels: RangeKernel[],
    private readonly scratch: number,
  ) {
    const crew = (this.crew = new Crew(new Board(threads)));
    const hired = [];
    for (let thread = platform.mayBlock ? 1 : 0; thread < threads; thread++) {
      const scratch = memory.allocate(SCRATCH_BYTES);
      const shared = { module, memory: memory.wasm, board: crew.board.buffer };
      hired.push(
        crew.hire(platform, { ...shared, thread, threads, scratch, reports: !platform.mayBlock }),
      );
    }
    this.hired = Promise.all(hired);
    stopWhenForgotten(this, crew.dismiss);
  }

  /** Resolves once every thread has started. */
  get ready(): Promise<void> {
    return this.hired.then(() => this.check());
  }

  /** Hands a table of tasks to the threads. `listener` hears when to call `finish`. */
  start(table: Uint32Array, listener?: () => void): void {
    const { crew } = this;
    this.check();
    crew.listener = listener;
    crew.board.start(table, Math.ceil(this.memory.u8.length / PAGE));
  }

  /** Whether `finish` would have to wait. */
  get busy(): boolean {
    return this.crew.board.busy && !this.crew.board.failed;
  }

  /** Works beside the threads until the table is done. */
  finish(): void {
    const { board } = this.crew;
    for (let waits = 0; ;) {
      const seen = board.epoch;
      if (!this.busy) break;
      board.work(0, this.kernels, this.scratch);
      if (this.platform.mayBlock ? board.wait(seen, 100) : spin(board, seen, 100)) waits = 0;
      else if (++waits === PATIENCE) board.fail();
    }
    this.crew.listener = undefined;
    this.check();
  }

  dispose(): void {
    this.crew.dismiss();
  }

  private check(): void {
    const { board, cause } = this.crew;
    if (board.failed) throw threadStopped(cause);
  }
}

/** `Board.wait` for a page's main thread, which may not sleep. */
function spin(board: Board, seen: number, milliseconds: number): boolean {
  const deadline = performance.now() + milliseconds;
  while (board.epoch === seen) if (performance.now() > deadline) return false;
  return true;
}
