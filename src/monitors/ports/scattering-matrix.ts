/** The scattering matrix, from the waves of all excitations, and what it must obey. */
import { multiply, transpose } from "../../element/matrix.ts";
import { asReal, quotient } from "../../numerics/complex-matrix.ts";
import { eigenvalues } from "../../numerics/fits.ts";
import type { Port } from "../../physics/ports.ts";
import type { Domain } from "../../physics/problem.ts";
import { abs, type Complex, minus } from "../spectra/complex.ts";
import type { PortResponse } from "./response.ts";
import { referenceImpedance, referred } from "./reference.ts";
import { wavesAt } from "./waves.ts";

/** At one frequency. */
export interface Scattering {
  frequency: number;
  /** What each port refers to, in Ω. */
  impedances: Complex[];
  /** For each port that was driven, by its index, what comes out of every port. */
  columns: Map<number, Complex[]>;
  /** The largest wave that a port which was not driven sent back, over the incident one. */
  leak: number;
}

/** S = B A⁻¹, where A and B have the incoming and outgoing waves of each excitation as their columns. */
export function scatteringAt(
  domain: Domain,
  ports: Port[],
  responses: PortResponse[],
  frequency: number,
  index: number,
): Scattering {
  const impedances = ports.map((port) => referenceImpedance(domain, port, frequency));
  const own = responses.map((response) =>
    wavesAt(domain, ports, frequency, (signal) => response.phasor(index, signal)),
  );
  const waves = own.map((response) => referred(domain, ports, frequency, response));
  const driven = responses.map(({ port }) => port);
  const A = waves.map((response) => driven.map((p) => response[p].incoming));
  const B = waves.map((response) => response.map(({ outgoing }) => outgoing));
  const columns = new Map<number, Complex[]>();
  quotient(B, A).forEach((column, j) => columns.set(driven[j], column));
  let leak = 0;
  own.forEach((response, j) =>
    response.forEach(({ incoming }, p) => {
      if (driven.includes(p)) return;
      leak = Math.max(leak, abs(incoming) / abs(response[driven[j]].incoming));
    }),
  );
  return { frequency, impedances, columns, leak };
}

/** The most power that comes out for each watt that goes in, among the modes that propagate. */
export function powerGain({ impedances, columns }: Scattering): number {
  const phases = impedances.map((Z) => Math.abs(Math.atan2(Z[1], Z[0])));
  const propagating = <T>(items: T[]): T[] => items.filter((_, port) => phases[port] < Math.PI / 4);
  const S: Complex[][] = [];
  columns.forEach((column, port) => phases[port] < Math.PI / 4 && S.push(propagating(column)));
  if (S.length === 0) return 0;
  const power = S.reduce((sum, column) => column.reduce((sum, z) => sum + abs(z) ** 2, sum), 0);
  if (!Number.isFinite(power)) return Infinity;
  // The waves of a lossy guide are not orthogonal in power, by as much as its impedance's phase.
  const slack = 1 + 2 * Math.max(...propagating(phases));
  if (S.length === 1) return power / slack;
  const rows = asReal(S);
  const gains = eigenvalues(Float64Array.from(multiply(rows, transpose(rows)).flat()));
  return Math.max(...gains.map(([gain]) => gain)) / slack;
}

/** max |Sᵢⱼ − Sⱼᵢ| */
export function asymmetry({ columns }: Scattering): number {
  let most = 0;
  columns.forEach((column, j) =>
    columns.forEach((other, i) => (most = Math.max(most, abs(minus(column[i], other[j]))))),
  );
  return most;
}
