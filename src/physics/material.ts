import { EPS0 } from "./constants.ts";

/** A term of the relative permittivity at frequency f, for fields ∝ exp(−2πift). Hertz and seconds. */
export type Pole =
  /** −plasmaFrequency² / (f² + i f damping) */
  | { type: "drude"; plasmaFrequency: number; damping: number }
  /** deltaEpsilon · frequency² / (frequency² − f² − i f damping) */
  | { type: "lorentz"; deltaEpsilon: number; frequency: number; damping: number }
  /** deltaEpsilon / (1 − 2πi f relaxationTime) */
  | { type: "debye"; deltaEpsilon: number; relaxationTime: number };

/** A linear isotropic medium. */
export interface Material {
  /** Relative permittivity, at frequencies above every pole. */
  epsilon: number;
  /** Relative permeability. */
  mu: number;
  /** S/m. */
  conductivity?: number;
  poles?: readonly Pole[];
  /** Where a skin that is thinner than the elements has the right resistance, in Hz. */
  skinFrequency?: number;
  /** What its faces present in place of √(μ/ε), relative to vacuum. */
  faceImpedance?: number;
  /** The share of an initial E that it starts with, where `epsilon` is not the true one. */
  initialShare?: number;
}

export const VACUUM: Material = { epsilon: 1, mu: 1 };

/** √(εμ): how many times slower than in vacuum a front travels. */
export function refractiveIndex({ epsilon, mu }: Material): number {
  return Math.sqrt(epsilon * mu);
}

/** √(μ/ε), relative to vacuum. */
export function impedance({ epsilon, mu, faceImpedance }: Material): number {
  return faceImpedance ?? Math.sqrt(mu / epsilon);
}

/** Whether its permittivity depends on frequency. */
export function isDispersive({ conductivity, poles }: Material): boolean {
  return Boolean(conductivity || poles?.length);
}

/** The real and imaginary parts of the relative permittivity at `f` Hz. Loss is positive. */
export function permittivity(material: Material, f: number): [number, number] {
  const { epsilon, conductivity = 0, poles = [] } = material;
  let [real, imaginary] = [epsilon, conductivity / (2 * Math.PI * f * EPS0)];
  for (const pole of poles) {
    const [top, a, b] = fraction(pole, f);
    real += (top * a) / (a * a + b * b);
    imaginary += (top * b) / (a * a + b * b);
  }
  return [real, imaginary];
}

/** The pole's term as top / (a − ib). */
function fraction(pole: Pole, f: number): [top: number, a: number, b: number] {
  switch (pole.type) {
    case "drude":
      return [pole.plasmaFrequency ** 2, -f * f, f * pole.damping];
    case "lorentz":
      return [
        pole.deltaEpsilon * pole.frequency ** 2,
        pole.frequency ** 2 - f * f,
        f * pole.damping,
      ];
    case "debye":
      return [pole.deltaEpsilon, 1, 2 * Math.PI * f * pole.relaxationTime];
  }
}

/** Whether a plane wave keeps its shape in both, and from one to the other. */
export function isSameMedium(a: Material, b: Material): boolean {
  return a.epsilon === b.epsilon && a.mu === b.mu && !isDispersive(a) && !isDispersive(b);
}
