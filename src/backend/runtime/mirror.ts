import { WORKER_SCRIPT } from "../generated/worker.ts";
import type { Extent, Memory } from "./memory.ts";
import { gather, type Order, scatter, sizeOf } from "./parcel.ts";
import {
  type Cause,
  type Platform,
  stopWhenForgotten,
  type Thread,
  threadStopped,
} from "./platform.ts";
import type { Program } from "./program.ts";

/** What the worker's handlers may hold without keeping the memory alive. */
class Line {
  readonly thread: Thread;
  private cause?: Cause;
  private waiting?: { resolve(reply: unknown): void; reject(error: Error): void };

  constructor(platform: Platform) {
    this.thread = platform.spawn(WORKER_SCRIPT, {
      message: (reply) => this.hangUp()?.resolve(reply),
      death: (reason) => this.fail(reason),
    });
  }

  ask(message: unknown, transfer?: ArrayBuffer[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.cause) throw threadStopped(this.cause);
      this.waiting = { resolve, reject };
      this.thread.post(message, transfer);
    });
  }

  readonly close = (): void => {
    this.fail("the simulation was disposed of");
    this.thread.stop();
  };

  private fail(reason: Cause): void {
    this.cause ??= reason;
    this.hangUp()?.reject(threadStopped(this.cause));
  }

  private hangUp(): Line["waiting"] {
    const { waiting } = this;
    this.waiting = undefined;
    return waiting;
  }
}

/**
 * A worker with a copy of the memory, for a page that cannot share one. Only a program's inputs and
 * outputs travel, so the host's copy shows the last finished program while the next one runs.
 */
export class Mirror {
  /** Resolves once the worker has started. */
  readonly ready: Promise<unknown>;
  private readonly line: Line;
  /** The programs for which the worker's copy is up to date. */
  private known = new WeakSet<Program>();
  /** It goes to and fro, so that steps make no garbage. */
  private parcel = new ArrayBuffer(0);

  constructor(
    platform: Platform,
    module: WebAssembly.Module,
    private readonly memory: Memory,
    private readonly scratch: number,
  ) {
    this.line = new Line(platform);
    this.ready = this.line.ask({ module });
    stopWhenForgotten(this, this.line.close);
  }

  /** Sends all of the memory with the next program. */
  invalidate(): void {
    this.known = new WeakSet();
  }

  async run(program: Program): Promise<void> {
    const { memory, scratch } = this;
    const { table, outputs } = program;
    const everything: Extent[] = [{ start: 0, bytes: memory.top }];
    const inputs = this.known.has(program) ? program.inputs : everything;
    this.known.add(program);
    const bytes = Math.max(sizeOf(inputs), sizeOf(outputs));
    const parcel = bytes > this.parcel.byteLength ? new ArrayBuffer(bytes) : this.parcel;
    gather(memory.u8, inputs, parcel);
    const order: Order = { table, inputs, outputs, parcel, top: memory.top, scratch };
    this.parcel = (await this.line.ask(order, [parcel])) as ArrayBuffer;
    scatter(memory.u8, outputs, this.parcel);
  }

  dispose(): void {
    this.line.close();
  }
}
