/** The ranks other than 0 write no files, and get the checkpoint from rank 0. */
import { type Ranks, total } from "../../backend/ranks/ranks.ts";
import {
  type Checkpoint,
  decodeCheckpoint,
  encodeCheckpoint,
  sourceOf,
} from "../../solver/checkpoint.ts";
import { concatenate, type Store } from "../../solver/store.ts";

export const NOWHERE: Store = {
  discards: true,
  append() {},
  has: () => true,
  replace() {},
  mark: () => [],
  rewind() {},
  read: () => undefined,
  contents: () => ({}),
};

/** Rank 0's checkpoint, if it has one. The others get it without the records and the solver's unknowns. */
export function shareCheckpoint(ranks: Ranks, checkpoint?: Checkpoint): Checkpoint | undefined {
  if (ranks.count === 1) return checkpoint;
  const solver = checkpoint?.solver.map(() => new Float64Array(0)) ?? [];
  const sent = checkpoint && concatenate(encodeCheckpoint({ ...checkpoint, solver, marks: [] }));
  const length = total(ranks, sent?.length ?? 0);
  if (length === 0) return undefined;
  const bytes = sent ?? new Uint8Array(length);
  ranks.broadcast(bytes);
  return checkpoint ?? decodeCheckpoint(sourceOf(bytes));
}
