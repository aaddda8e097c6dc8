/** Mie's series for a sphere in vacuum, in Bohren and Huffman's notation: loss is Im ε > 0. */
import { C0 } from "../../src/physics/constants.ts";
import { abs, type Complex, minus, over, plus, scaled, sqrt, times } from "./complex.ts";

/** Cross-sections in m². */
export interface Scattering {
  scattering: number;
  extinction: number;
  /** The bistatic radar cross-section, at degrees from the wave's direction and from its E. */
  rcs(theta: number, phi: number): number;
}

export function mie(radius: number, epsilon: Complex | "pec", frequency: number): Scattering {
  const k = (2 * Math.PI * frequency) / C0;
  const terms = coefficients(k * radius, epsilon);
  const series = (term: (a: Complex, b: Complex) => number): number =>
    ((2 * Math.PI) / k ** 2) * terms.reduce((sum, [a, b], i) => sum + (2 * i + 3) * term(a, b), 0);
  return {
    scattering: series((a, b) => abs(a) ** 2 + abs(b) ** 2),
    extinction: series((a, b) => a[0] + b[0]),
    rcs(theta, phi) {
      const [cosine, along] = [theta, phi].map((angle) => Math.cos((angle * Math.PI) / 180));
      let [S1, S2]: Complex[] = [
        [0, 0],
        [0, 0],
      ];
      let [before, pi] = [0, 1];
      terms.forEach(([a, b], i) => {
        const n = i + 1;
        const [tau, weight] = [n * cosine * pi - (n + 1) * before, (2 * n + 1) / (n * (n + 1))];
        S1 = plus(S1, plus(scaled(a, weight * pi), scaled(b, weight * tau)));
        S2 = plus(S2, plus(scaled(a, weight * tau), scaled(b, weight * pi)));
        [before, pi] = [pi, ((2 * n + 1) * cosine * pi - (n + 1) * before) / n];
      });
      return ((4 * Math.PI) / k ** 2) * ((along * abs(S2)) ** 2 + (1 - along ** 2) * abs(S1) ** 2);
    },
  };
}

/** aₙ and bₙ from n = 1, for the size x = k · radius. */
export function coefficients(
  x: number,
  epsilon: Complex | "pec",
  count = Math.ceil(x + 4 * Math.cbrt(x) + 2),
): [Complex, Complex][] {
  const m = epsilon === "pec" ? undefined : sqrt(epsilon);
  const slopes = m && logarithmicDerivatives(scaled(m, x), count);
  const outer = logarithmicDerivatives([x, 0], count);
  // ξₙ = x hₙ(x), whose real part is ψₙ = x jₙ(x).
  let [before, xi]: Complex[] = [
    [Math.cos(x), Math.sin(x)],
    [Math.sin(x), -Math.cos(x)],
  ];
  return Array.from({ length: count }, (_, i) => {
    const n = i + 1;
    [before, xi] = [xi, minus(scaled(xi, (2 * n - 1) / x), before)];
    // Beyond n = x, ψₙ falls and this recurrence loses it.
    if (n > x + 1) xi = [before[0] / (outer[n][0] + n / x), xi[1]];
    const matched = (slope: Complex): Complex => {
      const factor = plus(slope, [n / x, 0]);
      return over(minus(scaled(factor, xi[0]), [before[0], 0]), minus(times(factor, xi), before));
    };
    if (!slopes) return [matched([0, 0]), over([xi[0], 0], xi)];
    return [matched(over(slopes[n], m)), matched(times(slopes[n], m))];
  });
}

/** ψₙ′(z)/ψₙ(z), by the recurrence that is stable: downwards. */
export function logarithmicDerivatives(z: Complex, count: number): Complex[] {
  const slopes: Complex[] = [[0, 0]];
  for (let n = Math.ceil(Math.max(count, abs(z))) + 16; n > 0; n--) {
    const ratio = over([n, 0], z);
    slopes.unshift(minus(ratio, over([1, 0], plus(slopes[0], ratio))));
  }
  return slopes;
}
