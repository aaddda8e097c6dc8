/** A plane wall that no field passes, and what it reflects. */
import { type Complex, exp, minus, over, plus, scaled, times } from "../../base/complex.ts";
import type { Vec3 } from "../../base/vector.ts";
import { MU0, Z0 } from "../constants.ts";
import { type Circuit, isMetal, type Metal } from "../sheets.ts";

export interface Wall {
  /** A unit vector that points out of the mesh. */
  normal: Vec3;
  /** normal · x on the plane, in metres. */
  offset: number;
  /** Whether it is anything but `pmc`. */
  isElectric: boolean;
  /** What it is made of, unless it is perfect. */
  load?: Circuit | Metal;
}

/** Γ = (ZY − 1)/(ZY + 1) of the tangential E, for a wave of the admittance Y relative to vacuum's. */
export function wallReflection({ isElectric, load }: Wall, frequency: number, Y: Complex): Complex {
  if (!load) return [isElectric ? -1 : 1, 0];
  const ZY = times(scaled(surfaceImpedance(load, 2 * Math.PI * frequency), 1 / Z0), Y);
  return over(minus(ZY, [1, 0]), plus(ZY, [1, 0]));
}

/** In Ω. A metal has η coth γt, with γ = (1 + i)/δ and η = γ/σ. */
function surfaceImpedance(load: Circuit | Metal, omega: number): Complex {
  if (!isMetal(load)) {
    const { resistance = Infinity, inductance = Infinity, capacitance = 0 } = load;
    return over([1, 0], [1 / resistance, omega * capacitance - 1 / (omega * inductance)]);
  }
  const { conductivity, mu, thickness } = load;
  const gamma = scaled([1, 1], Math.sqrt((omega * MU0 * mu * conductivity) / 2));
  const echo: Complex = thickness ? exp(scaled(gamma, -2 * thickness)) : [0, 0];
  return times(scaled(gamma, 1 / conductivity), over(plus([1, 0], echo), minus([1, 0], echo)));
}
