/** From the waves of the ports' modes to those that S refers to: in moved planes, on terminals, and in given impedances. */
import { type Complex, exp, over, plus, scaled, times } from "../../base/complex.ts";
import { quotient } from "../../numerics/complex-matrix.ts";
import { entriesOf } from "../../numerics/complex-vectors.ts";
import { C0 } from "../../physics/constants.ts";
import type { Port } from "../../physics/ports.ts";
import { propagationOf } from "../../physics/ports/mode-table.ts";
import type { Domain } from "../../physics/problem.ts";
import { circuitOf, portImpedance, type Waves, wavesOf } from "./waves.ts";

/** In Ω. */
export function referenceImpedance(domain: Domain, port: Port, frequency: number): Complex {
  return port.reference ? [port.reference, 0] : portImpedance(domain, port, frequency);
}

export function referred(
  domain: Domain,
  ports: Port[],
  frequency: number,
  waves: Waves[],
): Waves[] {
  if (!ports.some(({ deembed, reference }) => deembed || reference)) return waves;
  const guides = ports.map((port) => port.mode && propagationOf(domain, port, frequency));
  const moved = waves.map((own, p): Waves => {
    const { deembed } = ports[p];
    if (!deembed) return own;
    const phase = scaled(guides[p]!.index, (2 * Math.PI * frequency * deembed) / C0);
    const delay = exp(times([0, -1], phase));
    return { incoming: times(own.incoming, delay), outgoing: over(own.outgoing, delay) };
  });
  const modal = (p: number): [Complex, Complex] => circuitOf(moved[p], guides[p]!.impedance);
  return ports.map(({ entry, reference, terminal }, p) => {
    if (!reference) return moved[p];
    if (!terminal) return wavesOf(...modal(p), [reference, 0]);
    // With the modes' currents as the columns of T, the terminals have T I and T⁻ᵀ V.
    const lines = [...ports.keys()].filter((i) => ports[i].entry === entry && ports[i].terminal);
    const [T, own] = [lines.map((i) => entriesOf(guides[i]!.currents)), lines.indexOf(p)];
    const V = quotient(
      lines.map((i) => [modal(i)[0]]),
      T,
    )[own][0];
    const I = lines.map((i, m) => times(T[m][own], modal(i)[1])).reduce(plus);
    return wavesOf(V, I, [reference, 0]);
  });
}
