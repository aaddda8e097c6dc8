/** The surface impedance of a metal, as networks of resistors and inductors that can be stepped in time. */
import { multiply, solve, tabulate, transpose } from "../element/matrix.ts";
import { MU0 } from "./constants.ts";
import type { Metal } from "./sheets.ts";

/**
 * Z(s) = resistance + Σ resistanceₖ s / (s + rateₖ), in Ω: Foster's form, which is passive. It carries
 * the current J⁻ + parity · J⁺ of the sheet's two sides, and adds its voltage to E⁻, and times parity to E⁺.
 */
export interface FosterNetwork {
  parity: -1 | 0 | 1;
  resistance: number;
  sections: { resistance: number; rate: number }[];
  /** The largest relative error over the band. */
  error: number;
}

/** The factors by which the rates may reach below and above the band. */
const BELOW = [1, 1.6, 2.5, 5];
const ABOVE = [2, 4, 8, 16];

/** Sections are added until the relative error is this small, or until rates are this close. */
const TOLERANCE = 1e-3;
const CLOSEST_RATES = 2.5;

/** Without a band, the fit spans this ratio of frequencies below those that the mesh resolves. */
const DEFAULT_SPAN = 300;

const SAMPLES = 64;

/**
 * With η = (1 + i)/(σδ) and γ = (1 + i)/δ for the skin depth δ, a wall of thickness t has Z = η coth γt.
 * A sheet that can be penetrated has an even part ½ η coth ½γt and an odd part ½ η tanh ½γt.
 * No rate exceeds `fastest`, in 1/s, unless the band does.
 */
export function skinNetworks(
  metal: Metal,
  isPenetrable: boolean,
  fastest: number,
): FosterNetwork[] {
  const { conductivity, mu, thickness = Infinity, band } = metal;
  const high = band ? 2 * Math.PI * band[1] : fastest / 6;
  const low = band ? 2 * Math.PI * band[0] : high / DEFAULT_SPAN;
  const omegas = geometric(low, high, SAMPLES);
  const ranges = BELOW.flatMap((below) =>
    ABOVE.map((above) => [low / below, Math.max(2 * high, Math.min(above * high, fastest))]),
  );

  const share = isPenetrable ? 0.5 : 1;
  return (isPenetrable ? ([1, -1] as const) : ([0] as const)).map((parity) => {
    const impedances = omegas.map((omega) => {
      const depth = Math.sqrt(2 / (omega * MU0 * mu * conductivity));
      const x = Math.min((share * thickness) / depth, 20);
      // coth (1 + i)x = (sinh 2x − i sin 2x) / 2 (sinh² x + sin² x), and tanh likewise with + i and cos².
      const [re, im] = [Math.sinh(2 * x), (parity < 0 ? 1 : -1) * Math.sin(2 * x)];
      const divisor = 2 * (Math.sinh(x) ** 2 + (parity < 0 ? Math.cos(x) : Math.sin(x)) ** 2);
      return [re - im, re + im].map((part) => (share * part) / (divisor * conductivity * depth));
    });
    return { parity, ...smallestFit(omegas, impedances, ranges) };
  });
}

/** The real and imaginary parts of a network's Z at a frequency in Hz. */
export function impedanceOf(
  { resistance, sections }: FosterNetwork,
  frequency: number,
): [number, number] {
  const omega = 2 * Math.PI * frequency;
  let [re, im] = [resistance, 0];
  for (const section of sections) {
    const factor = (section.resistance * omega) / (omega ** 2 + section.rate ** 2);
    [re, im] = [re + factor * omega, im + factor * section.rate];
  }
  return [re, im];
}

type Fit = Omit<FosterNetwork, "parity">;

/** The network with the fewest sections that meets the tolerance, with rates spread over one of the `ranges`. */
function smallestFit(omegas: number[], impedances: number[][], ranges: number[][]): Fit {
  const [lowest, highest] = ranges.at(-1)!;
  for (let count = 2; ; count++) {
    const best = ranges
      .map(([from, to]) => fitFoster(omegas, impedances, geometric(from, to, count)))
      .reduce((a, b) => (b.error < a.error ? b : a));
    if (best.error < TOLERANCE || CLOSEST_RATES ** count > highest / lowest) return best;
  }
}

/** Least squares in the relative error. Sections are dropped until no resistance is negative. */
function fitFoster(omegas: number[], impedances: number[][], rates: number[]): Fit {
  const sizes = impedances.map((parts) => Math.hypot(...parts));
  const wanted = impedances.flatMap((parts, i) => parts.map((part) => [part / sizes[i]]));
  // A rate of 0 is the plain resistance.
  for (let kept = [0, ...rates]; ;) {
    const design = tabulate(wanted.length, kept.length, (row, k) => {
      const omega = omegas[row >> 1];
      return (omega * (row & 1 ? kept[k] : omega)) / (omega ** 2 + kept[k] ** 2) / sizes[row >> 1];
    });
    const adjoint = transpose(design);
    // The ridge settles what a single frequency leaves open.
    const normal = multiply(adjoint, design).map((row, k) => row.with(k, row[k] * (1 + 1e-10)));
    const solution = solve(normal, multiply(adjoint, wanted));
    const resistances = solution.flat();
    const least = Math.min(...resistances);
    if (least < 0) {
      kept = kept.toSpliced(resistances.indexOf(least), 1);
      continue;
    }
    const sections = kept.map((rate, k) => ({ rate, resistance: resistances[k] }));
    const errors = multiply(design, solution).map(([part], row) => Math.abs(part - wanted[row][0]));
    const resistance = kept[0] === 0 ? sections.shift()!.resistance : 0;
    return { resistance, sections, error: Math.max(...errors) };
  }
}

function geometric(first: number, last: number, length: number): number[] {
  return Array.from({ length }, (_, i) => first * (last / first) ** (i / (length - 1)));
}
