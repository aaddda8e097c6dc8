/** Finds the frequencies at which a spectrum is too weak to be told from the run's own errors. */
import { elementVolume } from "../../mesh/geometry.ts";
import { EPS0 } from "../../physics/constants.ts";
import { type Leak, leaksOf } from "../../physics/leaks.ts";
import type { Problem } from "../../physics/problem.ts";
import type { Reader } from "../../solver/solution.ts";
import { formatFrequency, type Frequencies } from "../../output/frequency-axis.ts";
import type { Phasors } from "./complex.ts";

/** Of the fields in the mesh: ten times the rounding that a long run gathers. */
const ROUND_OFF = { single: 1e-6, double: 1e-14 };

/** The end of the run may cut off this share of a result, and leave this share of the field's peak at its place. */
const CUT_OFF = { ofResult: 0.1, ofPeak: 0.05 };

/** Ends the saved state. No other saved number is negative, so a checkpoint without it has none of this. */
const MARK = -1;

/** A frequency, by its index, and why its result cannot be trusted. */
export interface Doubt {
  index: number;
  /** What the results may be no more than, and the sentence that gives the cure. */
  cause: string;
  cure: string;
}

/** A reader, with the root mean square of (E, Z₀H) in V/m at its latest reading and at its peak. */
interface Watched {
  size(values: Float64Array): number;
  /** Its transforms as they are summed, and once they are divided by the signal's. */
  raw(index: number): Phasors;
  divided(index: number): Phasors;
  latest: number;
  peak: number;
}

/** What makes a field too weak to trust, as a share of those in the mesh. */
export function floorsOf(problem: Problem): Leak[] {
  const { precision = "double" } = problem;
  const cure =
    precision === "single" ? 'Use "precision: double".' : "The true ones may be far smaller.";
  return [
    ...leaksOf(problem),
    { share: () => ROUND_OFF[precision], cause: "round-off leaves", cure },
  ];
}

/** One warning for each cause. */
export function floorWarnings(
  results: string,
  frequencies: Frequencies,
  doubts: Doubt[],
): string[] {
  return [...new Set(doubts.map(({ cause }) => cause))].map((cause) => {
    const own = doubts.filter((doubt) => doubt.cause === cause);
    const under = [...new Set(own.map(({ index }) => frequencies[index]))].sort((a, b) => a - b);
    const texts = under.map((frequency) => formatFrequency(frequency, frequencies));
    const where =
      texts.length > 3
        ? `${texts.length} frequencies from ${texts[0]} to ${texts.at(-1)}`
        : texts.join(", ");
    return `At ${where}, ${results} lie under the run's floor: they may be little more than what ${cause}. ${own[0].cure}`;
  });
}

/** Watches what a monitor reads. */
export class Floor {
  readonly #watched: Watched[] = [];
  /** ∫ √W dt for the energy W, up to the end of the signal. */
  #exposure = 0;

  constructor(
    private readonly problem: Problem,
    private readonly frequencies: Frequencies,
    /** ∫ |signal| dt, if the spectra are divided by one. */
    private readonly signal?: number,
  ) {}

  /** Gives the reader to use in its place. `scales` turn the values of each of its points into V/m. */
  watch(
    reader: Reader,
    scales: readonly number[],
    phasors: Pick<Watched, "raw" | "divided">,
  ): Reader {
    const size = (values: Float64Array): number => {
      let sum = 0;
      // A point outside the mesh has NaN.
      for (let i = 0; i < values.length; i++)
        sum += (values[i] * scales[i % scales.length]) ** 2 || 0;
      return Math.sqrt((sum * scales.length) / values.length);
    };
    const watched = { ...phasors, size, latest: 0, peak: 0 };
    this.#watched.push(watched);
    return {
      read() {
        const values = reader.read();
        watched.latest = size(values);
        watched.peak = Math.max(watched.peak, watched.latest);
        return values;
      },
    };
  }

  /** Notes that the mesh has held this energy for so many seconds while the signal lasted. */
  expose(energy: number, seconds: number): void {
    this.#exposure += Math.sqrt(energy) * seconds;
  }

  /** Of the frequencies `driven`, those under a floor. `isCut` says whether to look for what the end of the run cuts off. */
  doubts(driven: number[], isCut: boolean): Doubt[] {
    const { problem, frequencies, signal } = this;
    const floors = floorsOf(problem);
    // About the size of the phasors in the mesh.
    const ambient = signal
      ? this.#exposure / Math.sqrt((EPS0 * volumeOf(problem)) / 2) / signal
      : 0;
    return this.#watched.flatMap(({ size, raw, divided, latest, peak }) =>
      driven.flatMap((index): Doubt[] => {
        const [sum, level] = [raw(index), divided(index)].map(({ re, im }) =>
          Math.hypot(size(re), size(im)),
        );
        if (sum === 0) return [];
        const f = frequencies[index];
        const causes: Omit<Doubt, "index">[] = floors.filter(
          ({ share }) => level < share(f) * ambient,
        );
        // A slow tail of height u adds u/ω to a transform.
        const isShort =
          (f > 0 && latest > CUT_OFF.ofResult * sum * 2 * Math.PI * f) ||
          latest > CUT_OFF.ofPeak * peak;
        if (isCut && isShort) causes.push(TRUNCATION);
        return causes.map(({ cause, cure }) => ({ index, cause, cure }));
      }),
    );
  }

  /** `state` with this one's after it. */
  savedAfter(state: Float64Array): Float64Array {
    const own = this.#watched.flatMap(({ latest, peak }) => [latest, peak]);
    return Float64Array.from([...state, ...own, this.#exposure, MARK]);
  }

  /** Takes its own state from the end of `saved`, and gives the rest. */
  restoreFrom(saved: Float64Array): Float64Array {
    const start = saved.length - 2 * this.#watched.length - 2;
    const isKept = saved.at(-1) === MARK;
    this.#exposure = isKept ? saved.at(-2)! : 0;
    this.#watched.forEach((watched, i) => {
      [watched.latest, watched.peak] = isKept ? saved.subarray(start + 2 * i) : [0, Infinity];
    });
    return isKept ? saved.subarray(0, start) : saved;
  }
}

const TRUNCATION = {
  cause: "the end of the run cuts off, since the field there has not died away",
  cure: 'Run for longer: a later "time.end", and no "time.decay", which sees only the whole mesh\'s energy.',
};

/** In m³. */
function volumeOf({ mesh, metresPerUnit, materialOf }: Problem): number {
  return (
    materialOf.reduce((sum, _, element) => sum + elementVolume(mesh, element), 0) *
    metresPerUnit ** 3
  );
}
