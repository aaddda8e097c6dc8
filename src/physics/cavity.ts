/** The standing waves of a conducting box filled with one material. */
import { cross, norm, type Vec3 } from "../base/vector.ts";
import type { Bounds } from "../mesh/mesh.ts";
import { C0, MU0 } from "./constants.ts";
import { apply, type Expression, product, variable, VARIABLES } from "./expression.ts";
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
 *     E = cos ωt · (A₁ c s s, A₂ s c s, A₃ s s c)
 *     H = −sin ωt / (μω) · (B₁ s c c, B₂ c s c, B₃ c c s),   B = k × A
 */
export function cavityMode(box: Bounds, indices: Vec3, amplitude: Vec3, filling: Material): Field {
  const k = cavityWavevector(box, indices);
  const omega = (C0 / refractiveIndex(filling)) * norm(k);
  const phases = k.map((wavenumber, axis) =>
    product(wavenumber, apply("subtract", variable(VARIABLES[axis]), box.min[axis])),
  );
  const pattern = (axis: number, along: "sin" | "cos", across: "sin" | "cos"): Expression[] =>
    phases.map((phase, other) => apply(other === axis ? along : across, phase));
  const angle = product(omega, variable("t"));
  const magnetic = cross(k, amplitude).map((value) => -value / (MU0 * filling.mu * omega));
  return {
    E: vectorField((axis) =>
      product(amplitude[axis], apply("cos", angle), ...pattern(axis, "cos", "sin")),
    ),
    H: vectorField((axis) =>
      product(magnetic[axis], apply("sin", angle), ...pattern(axis, "sin", "cos")),
    ),
  };
}
