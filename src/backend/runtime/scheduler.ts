/**
 * A work-stealing scheduler, on atomic words in shared memory.
 *
 * Each task is cut into chunks, and each thread has a run of them, the same at every stage so that
 * its cache stays useful. A thread that has finished its own takes others'. Whoever finishes the
 * last chunk posts the next task, so no thread waits for one that is asleep or not yet started.
 */
import { type RangeKernel, runTask, TASK_WORDS, Word } from "./program.ts";

/** Words that different threads write lie on different cache lines. */
const LINE = 32;

/** Counts the tasks posted and the programs finished. Threads wait on it. */
const EPOCH = 0;
/** Where the table has the running task, and where the table ends. */
const CURRENT = 1;
const END = 2;
/** Whether a program is running, and whether a thread has failed. */
const BUSY = 3;
const FAILED = 4;
/** The memory's size in pages. */
const PAGES = 5;
const SLEEPERS = LINE;
/** The running task's unfinished chunks. */
const PENDING = 2 * LINE;
/** A line for each thread, with the unclaimed chunks of its run. */
const RUNS = 3 * LINE;

export const MAX_TASKS = 2 ** 17;

/** Waking costs tens of microseconds, so a thread polls this many times before it sleeps. */
const SPINS = 30000;

export class Scheduler {
  private readonly words: Int32Array;
  private readonly table: Uint32Array;

  constructor(
    private readonly threads: number,
    readonly buffer = new SharedArrayBuffer(4 * (RUNS + threads * LINE + MAX_TASKS * TASK_WORDS)),
  ) {
    this.words = new Int32Array(buffer, 0, RUNS + threads * LINE);
    this.table = new Uint32Array(buffer, this.words.byteLength);
  }

  get epoch(): number {
    return Atomics.load(this.words, EPOCH);
  }

  get busy(): boolean {
    return Atomics.load(this.words, BUSY) === 1;
  }

  get failed(): boolean {
    return Atomics.load(this.words, FAILED) === 1;
  }

  get pages(): number {
    return Atomics.load(this.words, PAGES);
  }

  start(table: Uint32Array, pages: number): void {
    this.table.set(table);
    this.words[END] = table.length;
    this.words[PAGES] = pages;
    Atomics.store(this.words, BUSY, 1);
    this.post(0);
  }

  fail(): void {
    Atomics.store(this.words, FAILED, 1);
    this.announce();
  }

  /** Runs chunks until none is unclaimed. True if that finished the program. */
  work(thread: number, kernels: RangeKernel[], scratch: number, claimed?: () => void): boolean {
    const { words, table, threads } = this;
    let done = 0;
    for (let turn = 0; turn < threads; turn++) {
      const run = (thread + turn) % threads;
      for (let left; (left = Atomics.sub(words, RUNS + run * LINE, 1)) > 0; done++) {
        // The task cannot change while one of its chunks is unfinished.
        if (done === 0) claimed?.();
        let at = words[CURRENT];
        while (left <= table[at + Word.later]) at += TASK_WORDS;
        const chunks = table[at + Word.chunks];
        if (chunks === 0) {
          runTask(table, at, kernels, scratch);
          continue;
        }
        const chunk = (run + 1) * chunks - (left - table[at + Word.later]);
        const first = this.startOf(at, chunk, threads * chunks);
        const end = this.startOf(at, chunk + 1, threads * chunks);
        if (first < end) kernels[table[at]](table[at + Word.job], first, end, scratch);
      }
    }
    if (done === 0 || Atomics.sub(words, PENDING, done) > done) return false;
    let at = words[CURRENT] + TASK_WORDS;
    while (table[at - TASK_WORDS + Word.later] > 0) at += TASK_WORDS;
    // Handing over a small task would only cost time.
    for (; at < words[END] && table[at + Word.chunks] === 0; at += TASK_WORDS)
      runTask(table, at, kernels, scratch);
    return this.post(at);
  }

  /** Waits until the epoch is no longer `seen`. False if it still is after `milliseconds`. */
  wait(seen: number, milliseconds = Infinity): boolean {
    for (let spin = 0; spin < SPINS; spin++) if (this.epoch !== seen) return true;
    Atomics.add(this.words, SLEEPERS, 1);
    const outcome = Atomics.wait(this.words, EPOCH, seen, milliseconds);
    Atomics.sub(this.words, SLEEPERS, 1);
    return outcome !== "timed-out";
  }

  /** Opens the task at `at`. True if there is none, so that the program has finished. */
  private post(at: number): boolean {
    const { words, table, threads } = this;
    const finished = at >= words[END];
    if (finished) {
      Atomics.store(words, BUSY, 0);
    } else {
      words[CURRENT] = at;
      const chunks = table[at + Word.chunks] + table[at + Word.later];
      // A small task comes here only as a program's first, and is then a single chunk.
      const runs = chunks > 0 ? threads : 1;
      Atomics.store(words, PENDING, runs * chunks || 1);
      for (let run = 0; run < runs; run++) Atomics.store(words, RUNS + run * LINE, chunks || 1);
    }
    this.announce();
    return finished;
  }

  /** The first item of one of a segment's chunks. It is even where it can be, which keeps packs whole. */
  private startOf(at: number, chunk: number, chunks: number): number {
    const first = this.table[at + Word.first];
    const count = this.table[at + Word.count];
    const start = first + Math.floor((count * chunk) / chunks);
    return chunk > 0 && chunk < chunks && count >= 2 * chunks ? start & ~1 : start;
  }

  private announce(): void {
    Atomics.add(this.words, EPOCH, 1);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, EPOCH);
  }
}
