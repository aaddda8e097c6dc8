/** Turns a field's phasors into its samples in time, as the `Grid`s that the kernels interpolate. */
import { abs, type Complex, times } from "../../base/complex.ts";
import { InputError } from "../../base/errors.ts";
import { apply, type Expression, product, variable } from "../expression.ts";
import { layerConstants, type Stack } from "./stack.ts";
import { layerAt } from "./layering.ts";
import { C0 } from "../constants.ts";
import {
  type Band,
  inverseTransform,
  powerOfTwo,
  spacingFor,
  spectrumOf,
  type SampledSignal,
} from "./sampled-signal.ts";

/** Times in seconds, counted like those of the signal. */
export interface Timing {
  /** How much earlier and later than its signal the field may be anywhere, echoes aside. */
  before: number;
  after: number;
  /** The times that the run reads. */
  from: number;
  to: number;
}

/** The samples along one axis of a grid. */
export interface Axis {
  places: number[];
  /** Where a coordinate lies among them. */
  index: (coordinate: Expression) => Expression;
}

/** Frequencies with less than this share of the spectrum's peak are left out. */
const NEGLIGIBLE = 1e-6;

/** The period is doubled, up to so many times, until what wraps round is below this share of the peak. */
const WRAPPED = 3e-5;
const MOST_DOUBLINGS = 5;

/** The most numbers in the grids of one wave: 512 MiB. */
const MOST_VALUES = 2 ** 27;

/** An inverse Fourier transform of phasors times the spectra of some signals, which share their interval. */
export class Synthesis {
  /** In Hz. */
  frequencies!: number[];
  /** How many samples in time a grid has. */
  readonly times: number;
  #size!: number;
  #start!: number;
  #bins!: number[];
  #spectra!: Float64Array[];
  #inverse!: (bins: Float64Array) => Float64Array;
  #scratch!: Float64Array;
  readonly #first: number;

  /** Where layers make echoes, `probes` gives the phasors of some fields that show how long those last. */
  constructor(
    private readonly signals: SampledSignal[],
    { before, after, from, to }: Timing,
    probes?: (frequency: number) => Complex[],
  ) {
    const { interval } = signals[0];
    const start = Math.min(...signals.map(({ start }) => start));
    const end = Math.max(...signals.map(({ start, samples }) => start + samples.length * interval));
    const span = (end - start + before + after) / interval;
    const setPeriod = (size: number): void => {
      // Beyond a critical angle the field has tails on both sides.
      const lead = Math.ceil(before / interval) + (probes ? size / 8 : 0);
      this.#setPeriod(size, start - lead * interval);
    };
    setPeriod(powerOfTwo(probes ? 2 * span : span));
    for (let i = 0; probes && i < MOST_DOUBLINGS && this.#wraps(probes); i++)
      setPeriod(2 * this.#size);
    const [first, last] = [from, to].map((time) =>
      Math.max(0, Math.min((time - this.#start) / interval, this.#size - 4)),
    );
    this.#first = Math.floor(first);
    this.times = 3 * Math.max(1, Math.ceil((last - this.#first) / 3)) + 1;
  }

  /** Refuses grids with so many rows in all, if they would not fit. */
  requireRoom(rows: number): void {
    const values = rows * Math.max(this.times, 2 * this.frequencies.length);
    if (values <= MOST_VALUES) return;
    throw new InputError(
      `The table of this wave would take ${Math.round(values / 2 ** 18)} MiB, and may take ${MOST_VALUES / 2 ** 18}. ` +
        "Use a shorter and smoother signal, or a smaller surface.",
    );
  }

  /**
   * The field on a grid, at the time t − `delay`. `phasors` gives those of a row at each frequency, as
   * real and imaginary parts in turn, and they multiply the sum of the signals with these `weights`.
   */
  field(
    weights: number[],
    phasors: (row: number) => ArrayLike<number>,
    [planes, rows]: [number, number],
    [plane, row, delay]: Expression[],
  ): Expression {
    const values = new Float32Array(planes * rows * this.times);
    const spectrum = this.#mix(weights);
    for (let i = 0; i < planes * rows; i++) {
      const series = this.#series(spectrum, phasors(i));
      values.set(series.subarray(this.#first, this.#first + this.times), i * this.times);
    }
    const { interval } = this.signals[0];
    const start = apply("add", delay, this.#start + this.#first * interval);
    const time = product(1 / interval, apply("subtract", variable("t"), start));
    return {
      kind: "grid",
      grid: { sizes: [planes, rows, this.times], values },
      operands: [plane, row, time],
    };
  }

  #setPeriod(size: number, start: number): void {
    const { interval } = this.signals[0];
    [this.#size, this.#start] = [size, start];
    this.#spectra = this.signals.map((signal) => {
      const placed = new Float64Array(size);
      placed.set(signal.samples, Math.round((signal.start - start) / interval));
      return spectrumOf(placed, size);
    });
    const sizes = Array.from({ length: size / 4 }, (_, k) =>
      Math.max(
        ...this.#spectra.map((spectrum) => Math.hypot(spectrum[2 * k], spectrum[2 * k + 1])),
      ),
    );
    const peak = sizes.reduce((a, b) => Math.max(a, b));
    this.#bins = [...sizes.keys()].filter((k) => sizes[k] > NEGLIGIBLE * peak);
    // A conductor has no permittivity at 0 Hz itself.
    this.frequencies = this.#bins.map((k) => (k || 1e-6) / (size * interval));
    this.#inverse = inverseTransform(size);
    this.#scratch = new Float64Array(size);
  }

  #mix(weights: number[]): Float64Array {
    return this.#spectra[0].map((_, i) =>
      weights.reduce((sum, weight, j) => sum + weight * this.#spectra[j][i], 0),
    );
  }

  #series(spectrum: Float64Array, phasors: ArrayLike<number>): Float64Array {
    this.#bins.forEach((k, i) => {
      const [re, im] = times(
        [spectrum[2 * k], spectrum[2 * k + 1]],
        [phasors[2 * i], phasors[2 * i + 1]],
      );
      this.#scratch[2 * k] = re;
      this.#scratch[2 * k + 1] = im;
    });
    return this.#inverse(this.#scratch);
  }

  /** Whether the last three eighths of the period hold anything. */
  #wraps(probes: (frequency: number) => Complex[]): boolean {
    const all = this.frequencies.map(probes);
    let [peak, rest] = [0, 0];
    for (const probe of all[0].keys()) {
      this.#series(
        this.#spectra[0],
        all.flatMap((phasors) => phasors[probe]),
      ).forEach((value, i) => {
        peak = Math.max(peak, Math.abs(value));
        if (i > (5 / 8) * this.#size) rest = Math.max(rest, Math.abs(value));
      });
    }
    return rest > WRAPPED * peak;
  }
}

/** Even panels over a range, whose samples are no farther apart than `spacing`. */
export function evenAxis([low, high]: readonly number[], spacing: number): Axis {
  const panels = Math.max(1, Math.ceil((high - low) / (3 * spacing)));
  const step = (high - low) / (3 * panels) || spacing;
  return {
    places: Array.from({ length: 3 * panels + 1 }, (_, i) => low + i * step),
    index: (coordinate) => product(1 / step, apply("subtract", coordinate, low)),
  };
}

/**
 * Panels over a range of heights. An interface has a very thin one of its own, and the others are
 * halved until they follow their layer's waves, which in a metal are short but soon fade.
 */
export function heightAxis(
  stack: Stack,
  cosine: number,
  band: Band,
  [low, high]: readonly number[],
): Axis {
  const { interfaces, tolerance } = stack;
  const constants = new Map(
    band.lines.map(({ frequency }) => [frequency, layerConstants(stack, frequency, cosine)]),
  );
  function panels(from: number, to: number): number[] {
    const layer = layerAt(stack, (from + to) / 2);
    const depth = Math.min(
      from - (interfaces[layer - 1] ?? from),
      (interfaces[layer] ?? Infinity) - to,
    );
    const spacing = spacingFor(band, (frequency) => {
      const [{ q }, k0] = [constants.get(frequency)![layer], (2 * Math.PI * frequency) / C0];
      return k0 * abs(q) * Math.exp((k0 * q[1] * Math.max(0, depth)) / 4);
    });
    if (to - from <= Math.max(3 * spacing, 2 * tolerance)) return [to];
    return [...panels(from, (from + to) / 2), ...panels((from + to) / 2, to)];
  }
  const [first, last] = [low - 2 * tolerance, high + 2 * tolerance];
  const breaks = interfaces.flatMap((height) => [
    height - tolerance / 4,
    height + (3 * tolerance) / 4,
  ]);
  const ends = [first, ...breaks.filter((height) => height > first && height < last), last];
  const knots = Float64Array.from([
    first,
    ...ends.slice(1).flatMap((end, i) => panels(ends[i], end)),
  ]);
  return {
    places: Array.from({ length: 3 * knots.length - 2 }, (_, i) => {
      const panel = Math.floor(i / 3);
      return i % 3
        ? knots[panel] + ((i % 3) / 3) * (knots[panel + 1] - knots[panel])
        : knots[panel];
    }),
    index: (height) => ({
      kind: "table",
      knots,
      values: knots.map((_, i) => 3 * i),
      operands: [height],
    }),
  };
}

/** About how long a pulse takes through the layers between two heights and back, in seconds. Metals pass nothing. */
export function roundTrip(
  stack: Stack,
  cosine: number,
  { lines }: Band,
  [low, high]: readonly number[],
): number {
  const { frequency } = lines.reduce((a, b) => (b.weight > a.weight ? b : a));
  const k0 = (2 * Math.PI * frequency) / C0;
  const ends = [low, ...stack.interfaces, Math.max(high, stack.ground?.offset ?? high)];
  return layerConstants(stack, frequency, cosine).reduce((sum, { q }, layer) => {
    const reach = Math.min(
      Math.max(0, ends[layer + 1] - ends[layer]),
      -Math.log(WRAPPED) / Math.abs(k0 * q[1]),
    );
    return sum + (2 * q[0] * reach) / C0;
  }, 0);
}
