/** What may be wrong with S-parameters once their run has ended. */
import type { Problem } from "../../physics/problem.ts";
import { formatFrequency, type Frequencies } from "../../output/frequency-axis.ts";
import { formatNumber, formatPercent } from "../../output/labels.ts";
import { abs } from "../spectra/complex.ts";
import { type Doubt, floorsOf, floorWarnings } from "../spectra/floor.ts";
import type { PortResponse } from "./response.ts";
import { asymmetry, powerGain, type Scattering } from "./scattering-matrix.ts";

/** The error in S from which there is a warning. */
const DOUBT = 5e-3;

export function unsettledWarnings({ openEnded }: Problem, responses: PortResponse[]): string[] {
  const unsettled = responses.filter(({ isSettled }) => !isSettled);
  if (unsettled.length === 0) return [];
  const change = Math.max(...unsettled.map(({ change }) => change));
  const numbers = unsettled.map(({ port }) => port + 1).join(", ");
  return [
    `The S-parameters had not settled when the time ran out for port ${numbers}` +
      `${change < Infinity ? `: they last changed by ${formatNumber(change, 2)}` : ""}. ` +
      (openEnded ? 'Give a later "time.end".' : 'Raise "time.end", or leave it out.'),
  ];
}

/** `shares` has those of `strayShares` for each excitation. */
export function strayWarnings(frequencies: Frequencies, shares: Map<number, number>[]): string[] {
  const top = formatFrequency(Math.max(...frequencies), frequencies);
  return [...shares[0].keys()].flatMap((entry) => {
    const share = Math.max(...shares.map((response) => response.get(entry)!));
    if (!(share > 2 * DOUBT)) return [];
    return [
      `At ${top}, ports[${entry}] absorbs ${formatPercent(share)} of the incident power in modes that it does not take, ` +
        'so S is in error. Lengthen the guide before it, raise its "modes", or refine the mesh there.',
    ];
  });
}

export function matrixWarnings(frequencies: Frequencies, results: Scattering[]): string[] {
  const worst = (measure: (result: Scattering) => number): [size: number, place: string] => {
    const sizes = results.map(measure);
    const size = Math.max(...sizes);
    return [size, formatFrequency(frequencies[Math.max(0, sizes.indexOf(size))], frequencies)];
  };
  const warnings: string[] = [];
  const cure = 'Lower the monitor\'s "tolerance", or refine the mesh at the ports.';
  const [gain, gainAt] = worst(powerGain);
  if (gain > (1 + DOUBT) ** 2) {
    warnings.push(
      `The S-parameters are not passive: at ${gainAt}, ${formatPercent(gain - 1)} more power comes out than goes in. ${cure}`,
    );
  }
  const [gap, gapAt] = worst(asymmetry);
  if (gap > DOUBT) {
    warnings.push(
      `The S-parameters are not reciprocal: at ${gapAt}, Sij and Sji differ by ${formatNumber(gap, 2)}. ${cure}`,
    );
  }
  const [leak, leakAt] = worst(({ leak }) => leak);
  if (leak > DOUBT) {
    warnings.push(
      `At ${leakAt} a port that is not driven sends back ${formatPercent(leak)} of the incident wave, ` +
        'which is an error in S. Leave "excite" out.',
    );
  }
  return warnings;
}

/** Of transmissions from one item of `ports` to another that are too weak to be told from the run's own errors. */
export function weakWarnings(
  problem: Problem,
  name: string,
  frequencies: Frequencies,
  results: Scattering[],
): string[] {
  const { ports = [] } = problem;
  const floors = floorsOf(problem);
  const doubts: Doubt[] = [];
  results.forEach(({ frequency, columns }, index) => {
    // Between two items the strongest pair of modes counts, since symmetry may rule the others out.
    const strongest: number[] = [];
    columns.forEach((column, from) =>
      column.forEach((value, to) => {
        const pair = ports[from].entry * ports.length + ports[to].entry;
        if (ports[from].entry !== ports[to].entry)
          strongest[pair] = Math.max(abs(value), strongest[pair] ?? 0);
      }),
    );
    const least = strongest.reduce((low, size) => (size > 0 && size < low ? size : low), Infinity);
    for (const { share, cause, cure } of floors)
      if (least < share(frequency)) doubts.push({ index, cause, cure });
  });
  return floorWarnings(`the weakest transmissions of "${name}"`, frequencies, doubts);
}
