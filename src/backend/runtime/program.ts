import type { Kernels } from "../generated/bindings.ts";
import type { Extent } from "./memory.ts";

/** A kernel that threads can share, since it works on any range of its job's items. */
export type RangeKernel = (job: number, first: number, last: number, scratch: number) => void;

export interface Task {
  kernel: keyof Kernels;
  job: number;
  /** The number of items, and the first if that is not 0. */
  count: number;
  first?: number;
  /** Where items are elements in the order of their slots: how many are at the edge of a `Part`. */
  edge?: number;
  /** For each item, ascending, the first slot that needs it. */
  slots?: Uint32Array;
  /** How many items a thread takes at a time: about 20 µs of work. */
  grain: number;
  /**
   * The ascending items at which it is cut into segments. Each thread takes the same share of every
   * segment, so that an element stays with one thread in tasks that reach unequally far.
   */
  cuts?: number[];
}

/** What the host does between two tasks. Only a host that may block can have one. */
export type Action = () => void;

/** Tasks that run one after another, prepared so that running them allocates nothing. */
export interface Program {
  /** `TASK_WORDS` numbers for each segment of each task: see `Word`. */
  table: Uint32Array;
  /** The action that follows the table, if any, and the tasks after that. */
  sequel?: { action: Action; program: Program };
  /** What the host changes between runs, and what it reads afterwards. */
  inputs: Extent[];
  outputs: Extent[];
}

/** The places in a row of the table. */
export const Word = {
  /** Its place among the exports. */
  kernel: 0,
  job: 1,
  first: 2,
  count: 3,
  /** How many chunks each thread has in this segment, and in the task's later ones. Zero if one thread should do all. */
  chunks: 4,
  later: 5,
} as const;

export const TASK_WORDS = 6;

/** Each thread's own scratch memory for the kernels. */
export const SCRATCH_BYTES = 2 ** 20;

/** A task's rows of the table, at most `most` of them, given its kernel's place. */
export function rowsOf(task: Task, kernel: number, threads: number, most: number): number[] {
  const { job, count, grain, first = 0, cuts = [] } = task;
  // Below about 5 µs, handing over costs more than it saves.
  const isShared = count > Math.max(1, grain / 4);
  const segments = isShared && threads > 1 ? most : 1;
  const starts = [first, ...cuts.filter((cut) => cut > first)].slice(0, segments);
  const rows: number[] = [];
  let [end, later] = [first + count, 0];
  for (const start of starts.reverse()) {
    if (start >= end) continue;
    const chunks = isShared ? Math.ceil((end - start) / Math.max(1, grain) / threads) : 0;
    rows.unshift(kernel, job, start, end - start, chunks, later);
    [end, later] = [start, later + chunks];
  }
  return rows;
}

/** Runs a table of tasks on this thread alone. */
export function runTable(table: Uint32Array, kernels: RangeKernel[], scratch: number): void {
  for (let at = 0; at < table.length; at += TASK_WORDS) runTask(table, at, kernels, scratch);
}

/** Runs all of the row that starts at word `at`. */
export function runTask(
  table: Uint32Array,
  at: number,
  kernels: RangeKernel[],
  scratch: number,
): void {
  const first = table[at + Word.first];
  kernels[table[at]](table[at + Word.job], first, first + table[at + Word.count], scratch);
}
