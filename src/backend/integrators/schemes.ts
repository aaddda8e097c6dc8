import { HISTORY } from "../generated/bindings.ts";
import type { Operator } from "../operator/operator.ts";
import type { RightHandSide } from "../operator/right-hand-side.ts";
import type { Region } from "../operator/spectral-radius.ts";
import { LSRK134, LSRK234, LSRK254, LSRK354 } from "./coefficients.ts";
import type { Integrator } from "./integrator.ts";
import { multirate } from "./multirate.ts";
import { factoredScheme, type LowStorageScheme, LSRK54, rungeKutta } from "./runge-kutta.ts";

export interface Scheme {
  /** How often a step evaluates f, on the coarsest level. */
  stages: number;
  /** The scheme is stable for Δτ λ in the left half of this, with at least 2% to spare in every direction. */
  region: Region;
  /** A wave of angular frequency ω errs by about `error` · (ωΔτ)⁴ for each radian. */
  error: number;
  /** Of a Runge-Kutta scheme. */
  tableau?: LowStorageScheme;
  /** `step` is Δτ, in scaled time. */
  integrator(operator: Operator, f: RightHandSide, step: number): Integrator;
}

/**
 * The shape of the upwind operator's spectrum, within the ellipse of scripts/stability_regions.py that
 * reaches `limit`. It has more to spare off the real axis, where the power method is slower.
 */
function ellipse(limit: number, height = 0.48): Region {
  const reach = limit / 1.03;
  return { centre: -0.455 * reach, width: 0.545 * reach, height: height * reach };
}

function lowStorage(tableau: LowStorageScheme): Omit<Scheme, "region" | "error"> {
  return { stages: tableau.a.length, tableau, integrator: (...all) => rungeKutta(tableau, ...all) };
}

/** Checkpoints name their scheme, so the numbers behind a name must stay as they are. */
export const SCHEMES = {
  lsrk54: {
    ...lowStorage(LSRK54),
    region: { centre: -1.65, width: 2.45, height: 2.45 },
    error: 1 / 300,
  },
  lsrk134: {
    ...lowStorage(factoredScheme(LSRK134)),
    region: ellipse(17.78),
    error: 3.1e-4,
  },
  lsrk234: { ...lowStorage(factoredScheme(LSRK234)), region: ellipse(33.77), error: 7.6e-5 },
  lsrk254: {
    ...lowStorage(factoredScheme(LSRK254)),
    region: ellipse(32.97),
    error: 5e-6,
  },
  lsrk354: { ...lowStorage(factoredScheme(LSRK354)), region: ellipse(55.2, 0.45), error: 3.7e-5 },
  multirate: {
    stages: HISTORY,
    integrator: multirate,
    region: ellipse(1.041 * HISTORY),
    error: 1.94 / HISTORY ** 4,
  },
} satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof SCHEMES;
