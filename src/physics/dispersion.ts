/** A material's conductivity and poles, as differential equations in time. */
import { EPS0 } from "./constants.ts";
import { type Material, type Pole, tensorsOf } from "./material.ts";
import { principalValues } from "./tensor.ts";

/**
 * An unknown q, in the unit of E, which holds the energy ½ε|q|². All numbers are rates, in 1/s:
 *
 *     ∂q/∂t = drive · E − decay · q + exchange · (the other unknown of its pair)
 */
export interface Polarisation {
  drive: number;
  decay: number;
  exchange: number;
  feedback: number;
}

/** ∂E/∂t = curl H / ε − loss · E + Σ feedback · q */
interface Dispersion {
  loss: number;
  /** Two unknowns share a vector: a Lorentz pole's current and polarisation, or those of any two other poles. */
  pairs: [Polarisation, Polarisation][];
}

const IDLE: Polarisation = { drive: 0, decay: 0, exchange: 0, feedback: 0 };

export function dispersionOf({ epsilon, conductivity = 0, poles = [] }: Material): Dispersion {
  const each = poles.map((pole) => polarisations(pole, epsilon));
  const unknowns = [...each.sort((a, b) => b.length - a.length).flat(), IDLE];
  // A Debye pole's current has the part (Δε/τ) E, which acts as a conductivity.
  const prompt = poles.map((pole) =>
    pole.type === "debye" ? pole.deltaEpsilon / pole.relaxationTime : 0,
  );
  return {
    loss: prompt.reduce((a, b) => a + b, conductivity / EPS0) / epsilon,
    pairs: Array.from({ length: unknowns.length >> 1 }, (_, i) => [
      unknowns[2 * i],
      unknowns[2 * i + 1],
    ]),
  };
}

/** About the largest |λ| of a material's equations without the curl, in 1/s. */
export function fastestRate(material: Material): number {
  const { decay, oscillation } = ratesOf(material);
  return Math.max(decay, oscillation);
}

/** Their fastest decay and oscillation, and the least damping of a pole that oscillates, in 1/s. */
export function ratesOf(material: Material): Record<"decay" | "oscillation" | "damping", number> {
  const { conductivityTensor } = material;
  const { loss, pairs } = dispersionOf({
    ...material,
    epsilon: principalValues(tensorsOf(material)[0])[0],
    ...(conductivityTensor && { conductivity: principalValues(conductivityTensor)[2] }),
  });
  const all = [IDLE, ...pairs.flat()];
  const decay = loss + Math.max(...all.map(({ decay }) => decay));
  const oscillation = Math.hypot(
    Math.max(...all.map(({ exchange }) => exchange)),
    ...all.map(({ drive, feedback }) => (feedback < 0 ? drive : 0)),
  );
  const damping = Math.min(...all.map(({ decay, feedback }) => (feedback < 0 ? decay : Infinity)));
  return { decay, oscillation, damping };
}

function polarisations(pole: Pole, epsilon: number): Polarisation[] {
  if (pole.type === "debye") {
    const decay = 1 / pole.relaxationTime;
    const drive = decay * Math.sqrt(pole.deltaEpsilon / epsilon);
    return [{ drive, decay, exchange: 0, feedback: drive }];
  }
  const decay = 2 * Math.PI * pole.damping;
  if (pole.type === "drude") {
    const drive = (2 * Math.PI * pole.plasmaFrequency) / Math.sqrt(epsilon);
    return [{ drive, decay, exchange: 0, feedback: -drive }];
  }
  const resonance = 2 * Math.PI * pole.frequency;
  const drive = resonance * Math.sqrt(pole.deltaEpsilon / epsilon);
  return [
    { drive, decay, exchange: -resonance, feedback: -drive },
    { ...IDLE, exchange: resonance },
  ];
}
