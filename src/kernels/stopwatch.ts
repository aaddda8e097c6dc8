/** The shortest timing that a page's coarse clock resolves well, in milliseconds. */
const SHORTEST_LAP = 2;

/** An action's turn has laps for this long, so that most find the cache as they leave it. */
const TURN = 50;

/**
 * The least time of one call of each action, in seconds. The actions take turns for `seconds` each,
 * and at least three times, so that a machine whose speed drifts treats them alike.
 */
export async function fastest(actions: (() => unknown)[], seconds: number): Promise<number[]> {
  const best = actions.map(() => Infinity);
  const calls = actions.map(() => 1);
  const end = performance.now() + 1000 * seconds * actions.length;
  for (let round = 0; round < 3 || performance.now() < end; round++) {
    for (const [i, action] of actions.entries()) {
      const turnEnd = performance.now() + Math.min(TURN, 1000 * seconds);
      for (let lap = 0; lap < SHORTEST_LAP || performance.now() < turnEnd; ) {
        const start = performance.now();
        for (let call = 0; call < calls[i]; call++) {
          const pending = action();
          if (pending instanceof Promise) await pending;
        }
        lap = performance.now() - start;
        if (lap < SHORTEST_LAP) calls[i] *= 2;
        else best[i] = Math.min(best[i], lap / calls[i] / 1000);
      }
    }
    // Lets a page draw, and lets the engine swap in optimised code.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return best;
}
