/**
 * A dipole in vacuum over a half-space that fills z < 0, by Fresnel's coefficients, and a weak absorber
 * there by Born's approximation. Loss is Im ε > 0, for fields ∝ exp(−2πift). Angles are in degrees.
 */
import type { Vec3 } from "../../src/base/vector.ts";
import { C0, EPS0, Z0 } from "../../src/physics/constants.ts";
import { abs, type Complex, exp, minus, over, plus, scaled, sqrt, times } from "./complex.ts";

/** A permittivity, or a wall's surface impedance over Z₀. */
export type Ground = { epsilon: Complex } | { impedance: Complex };

const DEGREE = Math.PI / 180;

/** Of E for s, and of H for p. `cosine` is imaginary for an evanescent wave. */
export function fresnel(ground: Ground, cosine: Complex): Record<"s" | "p", Complex> {
  const ratio = (a: Complex, b: Complex): Complex => over(minus(a, b), plus(a, b));
  if ("impedance" in ground) {
    return {
      s: ratio(times(ground.impedance, cosine), [1, 0]),
      p: ratio(cosine, ground.impedance),
    };
  }
  const q = sqrt(plus(minus(ground.epsilon, [1, 0]), times(cosine, cosine)));
  return { s: ratio(cosine, q), p: ratio(times(ground.epsilon, cosine), q) };
}

/** In W/sr, of a current moment in A·m at a height in metres. Below the horizon, the ground must be lossless. */
export function dipoleIntensity(
  { moment: [x, y, z], height, frequency }: { moment: Vec3; height: number; frequency: number },
  ground: Ground,
  theta: number,
  phi: number,
): number {
  const k = (2 * Math.PI * frequency) / C0;
  const [sine, cosine] = [Math.sin(theta * DEGREE), Math.cos(theta * DEGREE)];
  const [sinP, cosP] = [Math.sin(phi * DEGREE), Math.cos(phi * DEGREE)];
  const [along, across] = [x * cosP + y * sinP, y * cosP - x * sinP];
  const unit = (Z0 * k ** 2) / (32 * Math.PI ** 2);
  if (theta <= 90) {
    const { s, p } = fresnel(ground, [cosine, 0]);
    const echo = exp([0, 2 * k * height * cosine]);
    const Etheta = plus(
      [along * cosine - z * sine, 0],
      scaled(times(p, echo), -along * cosine - z * sine),
    );
    return unit * (abs(Etheta) ** 2 + (across * abs(plus([1, 0], times(s, echo)))) ** 2);
  }
  if (!("epsilon" in ground) || ground.epsilon[1] > 0) return 0;
  // Each direction in the ground comes from one plane wave in the dipole's spectrum, which may be evanescent.
  const n = Math.sqrt(ground.epsilon[0]);
  const [mu, q] = [sqrt([1 - (n * sine) ** 2, 0]), -n * cosine];
  const s = (2 * across) / abs(plus(mu, [q, 0]));
  const p =
    (2 * n * abs(plus(scaled(mu, along), [z * n * sine, 0]))) /
    abs(plus(scaled(mu, n * n), [q, 0]));
  return unit * n * q ** 2 * (s ** 2 + p ** 2) * Math.exp(-2 * k * height * mu[1]);
}

/**
 * The absorption cross-section, in m², of a body with ε = 1 and a small conductivity, that has the same
 * area at every height between `from` and `to`. A wave falls on it from above, at `theta` to the normal.
 */
export function bornAbsorption(
  { area, from, to, conductivity }: Record<"area" | "from" | "to" | "conductivity", number>,
  ground: Ground,
  { frequency, theta, polarization }: { frequency: number; theta: number; polarization: "s" | "p" },
): number {
  const cosine = Math.cos(theta * DEGREE);
  const r = fresnel(ground, [cosine, 0])[polarization];
  const beat = (4 * Math.PI * frequency * cosine) / C0;
  const fringes = times(r, over(minus(exp([0, beat * to]), exp([0, beat * from])), [0, beat]))[0];
  // The two p waves have their E at an angle to each other.
  const overlap = polarization === "s" ? 1 : 1 - 2 * cosine ** 2;
  return (
    (conductivity / (EPS0 * C0)) * area * ((1 + abs(r) ** 2) * (to - from) + 2 * overlap * fringes)
  );
}
