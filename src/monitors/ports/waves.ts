/** A port's voltage and current, and the waves that they are made of. Phasors go with e^(iωt). */
import { type Complex, minus, over, plus, scaled, sqrt, times } from "../../base/complex.ts";
import { entryOf } from "../../numerics/complex-vectors.ts";
import type { Port } from "../../physics/ports.ts";
import { propagationOf } from "../../physics/ports/mode-table.ts";
import type { Domain } from "../../physics/problem.ts";
import type { Reader, Solution } from "../../solver/solution.ts";

/**
 * Reads V/√R and I √R of each port, where R is its resistance: their product is a power. Then follow
 * the like pairs of the corrections in the modes' tables.
 */
export interface PortReader extends Reader {
  /** The number of those values. */
  signals: number;
  /** Those of the ports' faces: `size` values, of which each port's begin at its item of `starts`. */
  traces: Reader;
  size: number;
  starts: number[];
  /** The ports' values from those traces. The array is good until the next call. */
  project(traces: Float64Array): Float64Array;
}

/** In √W. */
export interface Waves {
  incoming: Complex;
  outgoing: Complex;
}

export function portReader(solution: Solution, ports: readonly Port[]): PortReader {
  // The modes of a waveguide port share their faces.
  const owners = ports.filter(({ entry }, i) => entry !== ports[i - 1]?.entry);
  const traces = solution.traces(Uint32Array.from(owners.flatMap(({ faces }) => [...faces])));
  const before = (entry: number): number =>
    owners.reduce((sum, other) => sum + (other.entry < entry ? 2 * other.voltage.length : 0), 0);
  const starts = ports.map(({ entry }) => before(entry));
  const pairs = [
    ...ports.map(({ voltage, current }, port) => ({ voltage, current, port })),
    ...ports.flatMap(({ mode }, port) =>
      (mode?.table?.corrections ?? []).map((weights) => ({ ...weights, port })),
    ),
  ];
  const values = new Float64Array(2 * pairs.length);

  function project(fields: Float64Array): Float64Array {
    for (let pair = 0; pair < pairs.length; pair++) {
      const { voltage, current, port } = pairs[pair];
      let [V, I] = [0, 0];
      for (let i = 0, at = starts[port]; i < voltage.length; i++, at += 2) {
        V += voltage[i] * fields[at];
        I += current[i] * fields[at + 1];
      }
      values[2 * pair] = V / Math.sqrt(ports[port].resistance);
      values[2 * pair + 1] = I * Math.sqrt(ports[port].resistance);
    }
    return values;
  }

  const read = (): Float64Array => project(traces.read());
  return { signals: values.length, traces, size: before(Infinity), starts, project, read };
}

/** V/I of a wave that enters the mesh, in Ω. */
export function portImpedance(domain: Domain, port: Port, frequency: number): Complex {
  return port.mode ? propagationOf(domain, port, frequency).impedance : [port.resistance, 0];
}

/** Those of each port in its own plane and impedance, from the phasors of what `portReader` reads. */
export function wavesAt(
  domain: Domain,
  ports: readonly Port[],
  frequency: number,
  phasor: (signal: number) => Complex,
): Waves[] {
  let next = ports.length;
  return ports.map((port, p) => {
    let V = phasor(2 * p);
    let I = phasor(2 * p + 1);
    const guide = port.mode && propagationOf(domain, port, frequency);
    for (let k = 0; guide && 2 * k < guide.voltage.length; k++, next++) {
      V = plus(V, times(entryOf(guide.voltage, k), phasor(2 * next)));
      I = plus(I, times(entryOf(guide.current, k), phasor(2 * next + 1)));
    }
    return wavesOf(V, I, guide ? scaled(guide.impedance, 1 / port.resistance) : [1, 0]);
  });
}

/** (V ± Z I)/(2√Z) */
export function wavesOf(V: Complex, I: Complex, Z: Complex): Waves {
  const root = sqrt(Z);
  const v = scaled(over(V, root), 0.5);
  const i = scaled(times(I, root), 0.5);
  return { incoming: plus(v, i), outgoing: minus(v, i) };
}

/** V and I, from the waves in an impedance Z. */
export function circuitOf({ incoming, outgoing }: Waves, Z: Complex): [Complex, Complex] {
  const root = sqrt(Z);
  return [times(plus(incoming, outgoing), root), over(minus(incoming, outgoing), root)];
}
