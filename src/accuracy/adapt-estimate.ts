/** What `adapt` believes of its passes so far. */
import { type Estimate, estimateErrors, LINEAR_RANGE, type RunResults } from "./convergence.ts";
import { formatNumber, formatPercent } from "../output/labels.ts";

/** A resonance that is weaker than this, against the strongest, sets no tolerance. */
const FAINT = 0.01;

interface Judgement {
  /** Of the worst result, or of the fields if there are no results. Infinity if it has not converged. */
  estimate: number;
  /** The largest change in a result since the pass before. */
  change?: number;
  /** Why no finer mesh would reach the tolerance, and the cure. */
  obstacle?: string;
}

/**
 * Refinement turns from place to place, so a few passes may leave a result's error as it was. Changes that
 * do not fall are therefore no reason to give up, and small ones are not believed at once: the change before
 * the last counts in full, and older ones fade only as the square of the error map's figure does.
 */
export function judgePasses(passes: readonly RunResults[], tolerance: number): Judgement {
  // Halved elements keep their shape, so all passes share the first one's error in it.
  const { shapeError } = passes[0];
  const last = passes.at(-1)!;
  const resultsOf = (allResults: readonly RunResults[]): Estimate[] =>
    estimateErrors(allResults.map((runResults) => ({ ...runResults, shapeError }))).filter(
      ({ strength = 1 }) => strength >= FAINT,
    );
  const results = resultsOf(passes);
  if (results.length === 0) return { estimate: last.fieldError! };

  const change = Math.max(...results.map((result) => result.change));
  const remembered = passes.slice(2).flatMap(({ fieldError }, i) => {
    const fade = Math.min((last.fieldError! / fieldError!) ** 2 || 1, 1);
    return resultsOf(passes.slice(0, i + 2)).map((result) => fade * result.change);
  });
  const { error, ofShape } = results.reduce((a, b) => (b.error > a.error ? b : a));
  const estimate = Math.max(error, ...remembered.filter(Number.isFinite));
  if (Math.max(estimate, change) > LINEAR_RANGE) return { estimate: Infinity, change };

  const about = `the error is about ${formatNumber(estimate, 2)}`;
  const isOfFit = Object.values(last.results)
    .flat()
    .some(({ strengths, noise }) => strengths && noise?.includes(estimate));
  let obstacle: string | undefined;
  if (passes.length > 2 && isOfFit) {
    obstacle = `${about}, and comes from the fit, not from the mesh. Resume with a later "time.end".`;
  } else if (ofShape > Math.max(tolerance, estimate / 2)) {
    obstacle =
      `${about}, mostly since the first mesh misplaces ${formatPercent(shapeError!)} of a round body's volume. ` +
      "Start from curved elements, or from finer ones on its surface.";
  }
  return { estimate, change, obstacle };
}
