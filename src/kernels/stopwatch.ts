/** The shortest timing that a page's coarse clock resolves well, in milliseconds. */
const SHORTEST_LAP = 2;

/** An action's turn has laps for this long, so that most find the cache as they leave it. */
const TURN = 50;

/**
 * Lets the actions take turns for `seconds` each, and for at least so many rounds. Gives the seconds
 * of one call in each lap, as [action][round][lap].
 */
export async function timeLaps(
  actions: (() => unknown)[],
  seconds: number,
  rounds = 3,
): Promise<number[][][]> {
  const laps = actions.map((): number[][] => []);
  const calls = actions.map(() => 1);
  const end = performance.now() + 1000 * seconds * actions.length;
  for (let round = 0; round < rounds || performance.now() < end; round++) {
    for (const [i, action] of actions.entries()) {
      const turn: number[] = [];
      const turnEnd = performance.now() + Math.min(TURN, 1000 * seconds);
      while (turn.length === 0 || performance.now() < turnEnd) {
        const start = performance.now();
        for (let call = 0; call < calls[i]; call++) {
          const pending = action();
          if (pending instanceof Promise) await pending;
        }
        const lap = performance.now() - start;
        if (lap < SHORTEST_LAP) calls[i] *= 2;
        else turn.push(lap / calls[i] / 1000);
      }
      laps[i].push(turn);
    }
    // Lets a page draw, and lets the engine swap in optimised code.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return laps;
}

/** The least time of one call of each action, in seconds. */
export async function fastest(actions: (() => unknown)[], seconds: number): Promise<number[]> {
  return (await timeLaps(actions, seconds)).map((rounds) => Math.min(...rounds.flat()));
}
