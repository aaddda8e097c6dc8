/** The scattering matrix for other programs: with one reference impedance for all of its ports. */
import { VERSION } from "../../base/version.ts";
import type { Network } from "../../output/touchstone.ts";
import type { Problem } from "../../physics/problem.ts";
import { type Complex, minus, scaled } from "../spectra/complex.ts";
import { describePorts, factsOf } from "./describe.ts";
import { quotient, type Scattering } from "./scattering-matrix.ts";

/** In Ω, for modes that have no voltage. */
const NOMINAL = 50;

/** The matrix of the ports `chosen`, with the others ended in their own impedances. */
export function networkOf(problem: Problem, results: Scattering[], chosen: number[]): Network {
  const impedances = chosen.map((port) => factsOf(problem, problem.ports![port]).impedance);
  const reference = Number((impedances.find(Boolean) ?? NOMINAL).toPrecision(10));
  const mismatches = impedances.map((ohms = reference) => (reference - ohms) / (reference + ohms));
  const descriptions = describePorts(problem);
  const comments = [
    `maxwell-dg ${VERSION}`,
    ...chosen.map((port, i) => {
      const note =
        impedances[i] === undefined
          ? "; normalised to its own wave impedance"
          : Math.abs(mismatches[i]) > 1e-6
            ? `; renormalised to ${reference} ohm`
            : "";
      return `Case port ${port + 1}: ${descriptions[port][1].replace("Ω", "ohm")}${note}`;
    }),
  ];

  const rows = results.map(({ frequency, columns }) => {
    const S = chosen.map((j) => chosen.map((i) => columns.get(j)![i]));
    return { frequency, columns: renormalised(S, mismatches) };
  });
  return { comments, reference, rows };
}

/** With r the new reference's reflection at a port, its waves are (a − r b, b − r a)/√(1 − r²). */
function renormalised(columns: Complex[][], mismatches: number[]): Complex[][] {
  if (mismatches.every((r) => r === 0)) return columns;
  const unit = columns.map((column, j) => column.map((_, i): Complex => [Number(i === j), 0]));
  const mixed = (own: Complex[][], other: Complex[][]): Complex[][] =>
    own.map((column, j) =>
      mismatches.map((r, i) =>
        scaled(minus(column[i], scaled(other[j][i], r)), (1 - r * r) ** -0.5),
      ),
    );
  return quotient(mixed(columns, unit), mixed(unit, columns));
}
