/** How many steps may lie between the terms of a transform. */
import type { Solution } from "../../solver/solution.ts";
import { abs, type Complex, minus } from "./complex.ts";
import { followsSignal, Signal } from "./drive.ts";
import type { Terms } from "./running-transform.ts";

/** The fewest terms in a period of the highest frequency, and the aliasing that they may cause. */
const TERMS_PER_PERIOD = 4;
const ALIASING = 1e-6;

/**
 * The fields have no frequency that the sources lack, so a stride that keeps the signals' transforms
 * keeps theirs. Of an initial field or a formula in space and time, nothing is known.
 */
export function longestStride(
  solution: Solution,
  frequencies: readonly number[],
  window: Terms,
): number {
  const { problem, timeStep, steps } = solution;
  if (problem.initial || !problem.sources.every(followsSignal)) return 1;
  const top = Math.max(...frequencies);
  let stride = Math.floor(Math.min(1 / (TERMS_PER_PERIOD * top * timeStep), steps));
  if (stride <= 1) return 1;
  const signals = problem.sources.map((source) => new Signal(solution, source));
  if (signals.some((signal) => signal.isTooLong(window))) return 1;
  // A stride that suits one signal need not suit another that a longer one suited.
  const tests = signals.map((signal) => aliasing(signal, frequencies, window));
  while (stride > 1 && tests.some((aliases) => aliases(stride, ALIASING)))
    stride = Math.floor(0.8 * stride);
  return stride;
}

/** Tests whether a stride puts an error into a signal's transform of over a `share` of its bound. */
export function aliasing(
  signal: Signal,
  frequencies: readonly number[],
  window: Terms,
): (stride: number, share: number) => boolean {
  const exact: Complex[] = [];
  const bound = signal.bound(window);
  return (stride, share) =>
    frequencies.some((f, i) => {
      exact[i] ??= signal.transform(f, { ...window, stride: 1 });
      // Two aliases may cancel, but not at every delay.
      return [0, 1].some(
        (lag) =>
          abs(minus(signal.transform(f, { ...window, stride }, lag), exact[i])) > share * bound,
      );
    });
}
