import { drivenPorts } from "../../physics/ports.ts";
import { abs, type Complex } from "../spectra/complex.ts";
import type { Spectra } from "../spectra/spectra.ts";
import { portImpedance, portReader, wavesOf } from "./waves.ts";

/** Mean powers, in W. */
export interface PortPower {
  /** Of the wave that comes in. */
  incident: number;
  /** That less what is reflected into the same port. */
  accepted: number;
}

/** The powers at the port that the first excitation drives, by the index of the frequency, if one is driven. */
export function followPortPower(spectra: Spectra): ((index: number) => PortPower) | undefined {
  const { solution, frequencies } = spectra;
  const port = drivenPorts(solution.problem.sources).at(0);
  if (!port) return undefined;
  const phasors = spectra.follow(portReader(solution, [port]), 2);
  return (index) => {
    const { re, im } = phasors(index);
    const impedance = portImpedance(solution.problem, port, frequencies[index]);
    const readings = [0, 1].map((i): Complex => [re[i], im[i]]);
    return {
      incident: abs(wavesOf(port, impedance, readings).incoming) ** 2 / 2,
      accepted: (re[0] * re[1] + im[0] * im[1]) / 2,
    };
  };
}
