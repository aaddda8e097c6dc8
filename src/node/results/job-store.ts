import { type Ranks, together } from "../../backend/ranks/ranks.ts";
import type { Mark, Store } from "../../solver/store.ts";

/**
 * A store as one rank of a job writes to it. Only rank 0 can fail to write, and throwing at once
 * would leave the others waiting for it. So its error is held, and nothing more is written, until
 * all ranks `settle`.
 */
export class JobStore implements Store {
  readonly discards?: boolean;
  readonly #store: Store;
  readonly #ranks: Ranks;
  #failure?: { error: unknown };

  constructor(store: Store, ranks: Ranks) {
    this.discards = store.discards;
    this.#store = store;
    this.#ranks = ranks;
  }

  /** Collective. If a write has failed, or `lastWrite` then does, every rank throws. */
  settle(lastWrite?: () => void): void {
    together(this.#ranks, () => {
      if (this.#failure) throw this.#failure.error;
      lastWrite?.();
    });
  }

  append(file: string, data: string | Uint8Array): void {
    this.#attempt(() => this.#store.append(file, data));
  }

  replace(file: string, data: string | Uint8Array): void {
    this.#attempt(() => this.#store.replace(file, data));
  }

  mark(options: { withBytes: boolean }): Mark[] {
    return this.#attempt(() => this.#store.mark(options)) ?? [];
  }

  has(file: string): boolean {
    return this.#store.has(file);
  }

  rewind(marks: Mark[]): void {
    this.#store.rewind(marks);
  }

  contents(): Record<string, Uint8Array> {
    return this.#store.contents();
  }

  #attempt<T>(write: () => T): T | undefined {
    if (this.#failure) return undefined;
    try {
      return write();
    } catch (error) {
      if (this.#ranks.count === 1) throw error;
      this.#failure = { error };
    }
  }
}
