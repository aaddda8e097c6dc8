import type { Matrix } from "../element/matrix.ts";
import { EPS0 } from "./constants.ts";
import { diagonal, principalValues } from "./tensor.ts";

/** A term of the relative permittivity at frequency f, for fields ∝ exp(−2πift). Hertz and seconds. */
export type Pole =
  /** −plasmaFrequency² / (f² + i f damping) */
  | { type: "drude"; plasmaFrequency: number; damping: number }
  /** deltaEpsilon · frequency² / (frequency² − f² − i f damping) */
  | { type: "lorentz"; deltaEpsilon: number; frequency: number; damping: number }
  /** deltaEpsilon / (1 − 2πi f relaxationTime) */
  | { type: "debye"; deltaEpsilon: number; relaxationTime: number };

/** A linear medium. It has a tensor only for a property that depends on direction. */
export interface Material {
  /** Relative permittivity, at frequencies above every pole. Of a tensor, the mean eigenvalue. */
  epsilon: number;
  /** Relative permeability, likewise. */
  mu: number;
  /** S/m. */
  conductivity?: number;
  epsilonTensor?: Matrix;
  muTensor?: Matrix;
  /** In place of `conductivity`. */
  conductivityTensor?: Matrix;
  /** The same in all directions. */
  poles?: readonly Pole[];
  /** Where a conductor whose skin depth is not resolved has the surface resistance 1/(σδ), in Hz. */
  skinFrequency?: number;
  /** The impedance in the flux, in place of √(μ/ε), relative to vacuum. */
  faceImpedance?: number;
  /** The factor on an initial E that keeps εE, where `slowed` has raised `epsilon`. */
  initialShare?: number;
  /**
   * If it is graded: the `index` of its formulas in `Domain.gradings`, and the greatest ε and μ in its elements.
   * `epsilon` and `mu` are then the least, and `conductivity` the greatest. `materialAt` gives local values.
   */
  grading?: { index: number; epsilon: number; mu: number };
  /** What `epsilon`, `conductivity` and `poles` were fitted to. */
  fit?: Fit;
}

/** What may vary from point to point in a graded material. */
export type Scalars = Required<Pick<Material, "epsilon" | "mu" | "conductivity">>;

/** The most poles that a fit takes, unless the user gives another number. */
export const MOST_POLES = 8;

/** The record of a fit to a measured permittivity. */
export interface Fit {
  /** The library's name, the file's, or the loss tangent. */
  name: string;
  /** Where it was fitted, in Hz. */
  band: readonly [number, number];
  /** Relative rms errors, of ε and of ε″. */
  error: number;
  lossError: number;
  /** The data in the band, as f, ε′ and ε″. */
  samples: [number, number, number][];
  /** Of a library's material: the publications, and the rms error of the stored model against them. */
  reference?: { source: string; error: number };
  /** What it is best drawn against, if not frequency. */
  writtenAs?: "wavelength" | "energy";
  warnings?: string[];
}

export const VACUUM: Material = { epsilon: 1, mu: 1 };

export function isAnisotropic({ epsilonTensor, muTensor, conductivityTensor }: Material): boolean {
  return Boolean(epsilonTensor ?? muTensor ?? conductivityTensor);
}

/** ε and μ as tensors, whether or not they depend on direction. */
export function tensorsOf({ epsilon, mu, epsilonTensor, muTensor }: Material): [Matrix, Matrix] {
  return [
    epsilonTensor ?? diagonal([epsilon, epsilon, epsilon]),
    muTensor ?? diagonal([mu, mu, mu]),
  ];
}

/** √(εμ) of the least eigenvalues: c₀ over this bounds the speed of a wavefront. */
export function refractiveIndex(material: Material): number {
  const { epsilon, mu, epsilonTensor, muTensor } = material;
  if (!epsilonTensor && !muTensor) return Math.sqrt(epsilon * mu);
  const [epsilons, mus] = tensorsOf(material).map(principalValues);
  return Math.sqrt(epsilons[0] * mus[0]);
}

/** √(ε′μ) of the largest eigenvalues at `f` Hz, with ε′ no less than `epsilon`. It sets the shortest wavelength. */
export function largestIndex(material: Material, f: number): number {
  const { epsilon, mu, epsilonTensor, muTensor }: Material = material.grading ?? material;
  const largest = (tensor?: Matrix): number | undefined => tensor && principalValues(tensor)[2];
  const ofPoles = material.poles
    ? Math.max(0, permittivity(material, f)[0] - material.epsilon || 0)
    : 0;
  return Math.sqrt(((largest(epsilonTensor) ?? epsilon) + ofPoles) * (largest(muTensor) ?? mu));
}

/** √(μ/ε), relative to vacuum. */
export function impedance({ epsilon, mu, faceImpedance }: Material): number {
  return faceImpedance ?? Math.sqrt(mu / epsilon);
}

/** Whether its permittivity depends on frequency. */
export function isDispersive({ conductivity, conductivityTensor, poles }: Material): boolean {
  return Boolean(conductivity || conductivityTensor || poles?.length);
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

/** Text that is the same for materials with no interface between them: equal ones, or parts of one graded material. */
export function mediumKey(material: Material): string {
  return JSON.stringify(material.grading?.index ?? material);
}

/** Whether both are the same uniform, isotropic medium, free of loss and dispersion. */
export function isSameMedium(a: Material, b: Material): boolean {
  const isSimple = (material: Material): boolean =>
    !isDispersive(material) && !isAnisotropic(material) && !material.grading;
  return a.epsilon === b.epsilon && a.mu === b.mu && isSimple(a) && isSimple(b);
}
