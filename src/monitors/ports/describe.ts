/** The ports, in words. */
import type { Port } from "../../physics/ports.ts";
import { cutoffOf, fillingOf } from "../../physics/ports/medium.ts";
import type { Problem } from "../../physics/problem.ts";
import type { Headline } from "../../solver/monitor.ts";
import { formatNumber, formatQuantity } from "../../output/labels.ts";
import { portImpedance } from "./waves.ts";

export interface PortFacts {
  type: "lumped" | "TEM" | "TE" | "TM";
  /** Hz. */
  cutoff?: number;
  /** In Ω, where there is a voltage between two conductors. */
  impedance?: number;
  /** The cut-off of the lowest mode that its waveguide port does not take. */
  nextCutoff?: number;
}

export function factsOf(problem: Problem, port: Port): PortFacts {
  const { mode, omitted, faces, resistance } = port;
  if (!mode) return { type: "lumped", impedance: resistance };
  const [filling, near] = [fillingOf(problem, faces), problem.topFrequency];
  return {
    type: mode.family,
    cutoff: cutoffOf(mode, filling, near),
    ...(mode.squares && { impedance: near ? portImpedance(problem, port, near)[0] : resistance }),
    ...(omitted && { nextCutoff: cutoffOf(omitted, filling, near) }),
  };
}

export function describePorts(problem: Problem): Headline[] {
  return (problem.ports ?? []).map((port, index) => {
    const { type, cutoff, impedance, nextCutoff } = factsOf(problem, port);
    const parts = [
      type === "lumped" ? type : `${type} mode`,
      cutoff && `cut-off ${formatQuantity(cutoff, "Hz", 5)}`,
      impedance && `${formatNumber(impedance)} Ω`,
      nextCutoff && `next mode from ${formatQuantity(nextCutoff, "Hz", 5)}`,
    ];
    return [`Port ${index + 1}`, parts.filter(Boolean).join(", ")];
  });
}
