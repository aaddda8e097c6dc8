/** Richardson's extrapolation, for results that converge at a rate which is not known beforehand. */

/** One of a sequence of ever finer runs. */
export interface Step {
  /** h, in any unit. The error is taken to go as a power of it. */
  size: number;
  /** What the error map expects the result's error to be proportional to. */
  indicator?: number;
  /** How far the result moved from the run before. */
  change: number;
  /** Whether it moved against its change before that. */
  turned: boolean;
}

export interface Forecast {
  /** What the last result has still to move, over its last change. 0 if it has no trend. */
  ahead: number;
  /** Its error, in the unit of the changes. Only a guess if it `stalls`. */
  error: number;
  /** Whether the changes fall too slowly, or grow, so that the runs are not in the asymptotic range. */
  stalls: boolean;
}

/** Orders of convergence in h. */
const ORDER = {
  /** Half that of a bare sheet's edge, the strongest singularity of metal. */
  slowest: 0.5,
  /** Of a weak singular part that a smooth part's larger changes may still hide. */
  hidden: 2,
  /** Changes that fall faster than this, and than the error map, are taken to be small by chance. */
  plausible: 4,
  /** The end of the search for the observed order. */
  fastest: 20,
};

/** Roache's factors of safety for a grid convergence index, with an observed order and without. */
const SAFETY = { observed: 1.25, assumed: 3 };

/** A map whose indicator falls by this factor in a run shows smooth fields that are resolved. */
const RESOLVED_FALL = 10;

/** From the last three of two steps or more. The results' rate and the map's compete, and the slower counts. */
export function forecast(steps: readonly Step[]): Forecast {
  const [coarse, middle, fine] = [-3, -2, -1].map((index) => steps.at(index)!);
  const fall = fallOfMap(middle, fine);
  const hidden = remainder(middle, fine, ORDER.hidden);
  // A singular field holds the map back even where it hardly touches this result, so there is a limit.
  const limit = Math.max(1, hidden);
  const mapped = Math.min(1 / (fall - 1), limit);
  if (!coarse) {
    const error = SAFETY.assumed * Math.max(mapped, hidden) * fine.change;
    return { ahead: 0, error, stalls: false };
  }

  const ratio = (order: number): number =>
    (middle.size ** order - fine.size ** order) / (coarse.size ** order - middle.size ** order);
  /** The last change, were it to fall at this order or with the map, whichever is faster. */
  const expected = (order: number): number => middle.change * Math.min(1 / fall, ratio(order));

  const isSlow = fine.change >= middle.change * (fine.turned ? 1 : ratio(ORDER.slowest));
  // Where the map falls fast, it is the earlier change that was small by chance.
  if (isSlow && fall < RESOLVED_FALL) {
    const error = SAFETY.assumed * Math.max(fine.change, middle.change);
    return { ahead: 0, error, stalls: true };
  }
  if (isSlow || fine.turned) {
    // Errors of opposite signs cancel, so these changes show no rate, and the last may be small by chance.
    const change = Math.max(SAFETY.assumed * fine.change, SAFETY.observed * expected(ORDER.hidden));
    return { ahead: 0, error: mapped * change, stalls: false };
  }
  const ahead = remainder(middle, fine, orderWith(ratio, fine.change / middle.change));
  const byMap = Math.min(SAFETY.assumed * mapped, SAFETY.observed * limit);
  const change = Math.max(fine.change, expected(ORDER.plausible));
  return { ahead, error: Math.max(SAFETY.observed * ahead, byMap) * change, stalls: false };
}

/** The error of `fine` over its distance from `coarse`, if errors go as h to the `order`. */
function remainder(coarse: Step, fine: Step, order: number): number {
  return 1 / ((coarse.size / fine.size) ** order - 1);
}

/** 1 if the map does not fall, or if there is none. */
function fallOfMap(coarse: Step, fine: Step): number {
  return coarse.indicator && fine.indicator ? Math.max(coarse.indicator / fine.indicator, 1) : 1;
}

/** The order at which the `ratio` of the last two changes is the `observed` one. */
function orderWith(ratio: (order: number) => number, observed: number): number {
  let [low, high] = [ORDER.slowest, ORDER.fastest];
  while (high - low > 1e-9) {
    const order = (low + high) / 2;
    if (ratio(order) > observed) low = order;
    else high = order;
  }
  return low;
}
