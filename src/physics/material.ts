/** A linear isotropic medium. */
export interface Material {
  /** Relative permittivity, at frequencies above every pole. */
  epsilon: number;
  /** Relative permeability. */
  mu: number;
}

export const VACUUM: Material = { epsilon: 1, mu: 1 };

/** √(εμ): how many times slower than in vacuum a front travels. */
export function refractiveIndex({ epsilon, mu }: Material): number {
  return Math.sqrt(epsilon * mu);
}

/** √(μ/ε), relative to vacuum. */
export function impedance({ epsilon, mu }: Material): number {
  return Math.sqrt(mu / epsilon);
}
