import type { Discretisation, Problem } from "./problem.ts";

/**
 * Whether a run was stored by a release that only sampled its sources: evenly in time for their band and
 * their spectra, and at the nodes for a current's density. It goes on as it began.
 */
export function samplesSources({ derived }: Discretisation & Pick<Problem, "derived">): boolean {
  return derived?.["sources.version"] === 1;
}
