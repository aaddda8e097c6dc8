/** The script of a pool's threads. The build bundles it into a string. */
import { Board } from "./board.ts";
import type { RangeKernel } from "./program.ts";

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

function serve({ module, memory, thread, threads, scratch, reports, ...shared }: Invitation): void {
  const board = new Board(threads, shared.board);
  let pages = 0;
  // Growing by nothing makes this thread see how far the host has grown the memory.
  const catchUp = (): void => {
    if (pages !== board.pages) pages = memory.grow(0);
  };
  try {
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const kernels = Object.values(exports) as RangeKernel[];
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

onmessage = ({ data }: MessageEvent<Invitation>) => serve(data);
