/** A thread that runs the worker script. */
export interface Thread {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  stop(): void;
}

export interface ThreadEvents {
  message(message: unknown): void;
  /** It failed or ended without being stopped. */
  death(reason: string): void;
}

/** What differs between Node and a page. */
export interface Platform {
  /** How many threads can share one memory: 1 where memory cannot be shared. */
  cores: number;
  sharesMemory: boolean;
  /** False on a page's main thread, which must neither wait nor compute for long. */
  mayBlock: boolean;
  spawn(script: string, events: ThreadEvents): Thread;
}
