/** The standing waves of a conducting box filled with one material. */
import { cross, norm, type Vec3 } from "../base/vector.ts";
import type { Bounds } from "../mesh/mesh.ts";
import { C0, EPS0, MU0 } from "./constants.ts";
import { apply, type Expression, product, sum, variable, VARIABLES } from "./expression.ts";
import { type Field, vectorField } from "./field.ts";
import { type Material, refractiveIndex } from "./material.ts";

/** k = π · indices / sides, in rad/m. */
export function cavityWavevector({ min, max }: Bounds, indices: Vec3): Vec3 {
  const along = (axis: number): number => (Math.PI * indices[axis]) / (max[axis] - min[axis]);
  return [along(0), along(1), along(2)];
}

/**
 * With s and c the sine and cosine of kᵢ (xᵢ − minᵢ), and an amplitude A at right angles to k:
 *
 *     E = g′(t) · (A₁ c s s, A₂ s c s, A₃ s s c)
 *     H = −g(t) / μ · (B₁ s c c, B₂ c s c, B₃ c c s),   B = k × A
 *
 * where g is the `oscillation`: sin ωt / ω if the filling does not conduct.
 */
export function cavityMode(box: Bounds, indices: Vec3, amplitude: Vec3, filling: Material): Field {
  const k = cavityWavevector(box, indices);
  const omega = (C0 / refractiveIndex(filling)) * norm(k);
  const phases = k.map((wavenumber, axis) =>
    product(wavenumber, apply("subtract", variable(VARIABLES[axis]), box.min[axis])),
  );
  const pattern = (axis: number, along: "sin" | "cos", across: "sin" | "cos"): Expression[] =>
    phases.map((phase, other) => apply(other === axis ? along : across, phase));
  const decay = (filling.conductivity ?? 0) / (2 * EPS0 * filling.epsilon);
  const [g, slope] = oscillation(omega, decay);
  const magnetic = cross(k, amplitude).map((value) => -value / (MU0 * filling.mu));
  return {
    E: vectorField((axis) => product(amplitude[axis], slope, ...pattern(axis, "cos", "sin"))),
    H: vectorField((axis) => product(magnetic[axis], g, ...pattern(axis, "sin", "cos"))),
  };
}

/** g and g′, where g″ + 2γ g′ + ω² g = 0, g(0) = 0 and g′(0) = 1. */
function oscillation(omega: number, gamma: number): [Expression, Expression] {
  const inTime = (name: "exp" | "sin" | "cos", rate: number): Expression =>
    apply(name, product(rate, variable("t")));
  // At critical damping both forms divide by 0. A split of 10⁻⁶ changes g by about 10⁻¹².
  const split = Math.max(Math.sqrt(Math.abs(omega ** 2 - gamma ** 2)), 1e-6 * omega);
  if (gamma > omega) {
    const rates = [-(omega ** 2) / (gamma + split), -(gamma + split)];
    const [slow, fast] = rates.map((rate) => inTime("exp", rate));
    const gap = rates[0] - rates[1];
    return [
      sum(product(1 / gap, slow), product(-1 / gap, fast)),
      sum(product(rates[0] / gap, slow), product(-rates[1] / gap, fast)),
    ];
  }
  const [sin, cos] = [inTime("sin", split), inTime("cos", split)];
  if (gamma === 0) return [product(1 / omega, sin), cos];
  const fading = inTime("exp", -gamma);
  return [
    product(1 / split, fading, sin),
    product(1, fading, sum(cos, product(-gamma / split, sin))),
  ];
}
