/**
 * What the program has worked out for a run, by name: its time step, a port's modes, a transform's
 * stride. A checkpoint stores it, and a resumed run takes it from there, so the code that derives
 * it is free to change. The values are plain objects, lists, typed arrays, text and numbers.
 */
export type Derived = Record<string, unknown>;

/** The value called `name`, which is derived only if the run has none yet. Do not change it later. */
export function deriveOnce<T>(derived: Derived | undefined, name: string, derive: () => T): T {
  return derived ? ((derived[name] ??= derive()) as T) : derive();
}
