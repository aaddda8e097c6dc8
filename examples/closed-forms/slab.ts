import { C0 } from "../../src/physics/constants.ts";
import { abs, type Complex, exp, minus, over, plus, sqrt, times } from "./complex.ts";

/** Airy's sums for a slab in vacuum at normal incidence. Loss is Im ε > 0. */
export function slab(
  thickness: number,
  epsilon: Complex,
  frequency: number,
): { reflectance: number; transmittance: number } {
  const [one, n]: Complex[] = [[1, 0], sqrt(epsilon)];
  const r = over(minus(one, n), plus(one, n));
  const crossing = exp(times([0, (2 * Math.PI * frequency * thickness) / C0], n));
  const [echo, roundTrip] = [times(r, r), times(crossing, crossing)];
  const loop = abs(minus(one, times(echo, roundTrip)));
  return {
    reflectance: (abs(times(r, minus(one, roundTrip))) / loop) ** 2,
    transmittance: (abs(times(minus(one, echo), crossing)) / loop) ** 2,
  };
}
