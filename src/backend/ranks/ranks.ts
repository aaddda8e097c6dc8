/** The processes that share a run. `sum` and `broadcast` are collective: every rank calls them. */
export interface Ranks {
  /** This process, from 0. */
  readonly rank: number;
  readonly count: number;
  /** Replaces each value by its sum over the ranks, which is the same on all of them. */
  sum(values: Float64Array): void;
  /** Replaces the bytes by those of rank 0. */
  broadcast(bytes: Uint8Array): void;
  /** Start a message, whose values must be left alone until `wait`. Messages keep their order. */
  send(to: number, values: Float64Array): void;
  receive(from: number, values: Float64Array): void;
  /** Helps the messages along, and returns at once. */
  poll(): void;
  wait(): void;
}

const nothing = (): void => {};

/** A process that has the run to itself. */
export const ALONE: Ranks = {
  rank: 0,
  count: 1,
  sum: nothing,
  broadcast: nothing,
  send: nothing,
  receive: nothing,
  poll: nothing,
  wait: nothing,
};

const cell = new Float64Array(1);

/** The sum of a number over the ranks. */
export function total(ranks: Ranks, value: number): number {
  cell[0] = value;
  ranks.sum(cell);
  return cell[0];
}

/** Every rank's number. */
export function fromEach(ranks: Ranks, value: number): Float64Array {
  const values = new Float64Array(ranks.count);
  values[ranks.rank] = value;
  ranks.sum(values);
  return values;
}

/** What a rank throws when it stops for another's error, which that one reports. */
export class FailedElsewhere extends Error {}

/** Runs an action that involves no other rank. If it throws on any of them, all throw. */
export function together<T>(ranks: Ranks, action: () => T): T {
  let result: T;
  try {
    result = action();
  } catch (error) {
    total(ranks, 1);
    throw error;
  }
  if (total(ranks, 0) > 0) throw new FailedElsewhere();
  return result;
}
