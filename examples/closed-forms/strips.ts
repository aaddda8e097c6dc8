/** Thin conducting strips and discs. */

/** The series below falls like 1/n², and its tail is summed in closed form. */
const TERMS = 2000;

/**
 * The share of the power that a grating reflects at normal incidence, if its strips are half a period wide
 * and E runs across them. With E along them, that share is transmitted. By the Wiener-Hopf method it is
 * sin² Σₙ [arcsin(x/(n − ½)) − arcsin(x/n)], where x is half of the period in wavelengths.
 */
export function stripGrating(periodInWavelengths: number): number {
  const x = periodInWavelengths / 2;
  let phase = x / (2 * TERMS);
  for (let n = 1; n <= TERMS; n++) phase += Math.asin(x / (n - 0.5)) - Math.asin(x / n);
  return Math.sin(phase) ** 2;
}

/** A disc's cross-section over its area, at normal incidence: Bouwkamp's series, good to 0.1% up to ka = 0.5. */
export function discCrossSection(ka: number): number {
  return (
    (128 / (27 * Math.PI ** 2)) * ka ** 4 * (1 + (22 / 25) * ka ** 2 + (7312 / 18375) * ka ** 4)
  );
}

/** The first zero of J′_ν, by bisection on its series. It is ka of a sector's lowest TE mode, with ν = π/θ ≤ 1. */
export function sectorRoot(nu: number): number {
  const slope = (x: number): number => {
    let [sum, term] = [0, 1];
    for (let m = 0; m < 20; term *= (-x * x) / (4 * ++m * (m + nu))) sum += (2 * m + nu) * term;
    return sum;
  };
  let [low, high] = [0, 2];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (slope(middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}
