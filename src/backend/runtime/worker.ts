/** The script of a pool's threads and of a mirror. The build bundles it into a string. */
import { Board } from "./board.ts";
import { MEMORY_LIMIT, PAGE } from "./memory.ts";
import { gather, type Order, scatter } from "./parcel.ts";
import { type RangeKernel, runTable } from "./program.ts";

export interface Invitation {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
  threads: number;
  scratch: number;
  /** Whether the host cannot wait, and so needs a message when a program finishes. */
  reports: boolean;
}

function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): RangeKernel[] {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return Object.values(exports) as RangeKernel[];
}

function serve({ module, memory, thread, threads, scratch, reports, ...shared }: Invitation): void {
  const board = new Board(threads, shared.board);
  let pages = 0;
  // Growing by nothing makes this thread see how far the host has grown the memory.
  const catchUp = (): void => {
    if (pages !== board.pages) pages = memory.grow(0);
  };
  try {
    const kernels = instantiate(module, memory);
    postMessage("ready");
    for (;;) {
      const seen = board.epoch;
      if (board.failed) return;
      if (board.work(thread, kernels, scratch, catchUp) && reports) postMessage("finished");
      board.wait(seen);
    }
  } catch (error) {
    board.fail();
    throw error;
  }
}

function mirror(module: WebAssembly.Module): void {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MEMORY_LIMIT / PAGE });
  const kernels = instantiate(module, memory);
  onmessage = ({ data }: MessageEvent<Order>) => {
    const { table, inputs, outputs, parcel, top, scratch } = data;
    memory.grow(Math.max(0, Math.ceil((top - memory.buffer.byteLength) / PAGE)));
    const bytes = new Uint8Array(memory.buffer, 0, top);
    scatter(bytes, inputs, parcel);
    runTable(table, kernels, scratch);
    gather(bytes, outputs, parcel);
    postMessage(parcel, { transfer: [parcel] });
  };
  postMessage("ready");
}

onmessage = ({ data }: MessageEvent<Invitation | Pick<Invitation, "module">>) =>
  "board" in data ? serve(data) : mirror(data.module);
