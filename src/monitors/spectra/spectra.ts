/** The phasors of the fields at some frequencies, and what the monitors that are made of them share. */

import { InputError } from "../../base/errors.ts";
import type { Headline, Monitor, Observable } from "../../solver/monitor.ts";
import type { Axis, LinePlot, Plot } from "../../solver/plot.ts";
import type { Reader, Solution, Transform } from "../../solver/solution.ts";
import type { Columns } from "../../output/csv.ts";
import { withExtrema } from "../../output/extrema.ts";
import { formatFrequency, type Frequencies, spectrumPlot } from "../../output/frequency-axis.ts";
import { formatPercent, formatQuantity } from "../../output/labels.ts";

import { abs, type Complex, over, type Phasors, times } from "./complex.ts";
import { Continuation } from "./continuation.ts";
import { Signal, type Signalled } from "./drive.ts";
import {
  chooseSource,
  signalWarnings,
  type SpectralOptions,
  termsOf,
  TOLERANCE,
  WEAK,
} from "./options.ts";
import { Floor, floorWarnings } from "./floor.ts";
import { RunningTransforms, type Terms } from "./running-transform.ts";
import { firstHalf, type Fit, sinusoidFit } from "./steady-state.ts";

/** What a monitor makes of its transforms. */
export interface Analysis {
  columns: Columns;
  /** Further tables, each written to `NAME/KEY.csv`. */
  tables?: Record<string, Columns>;
  /** Of the columns that only this monitor has, by their headings. */
  units?: Record<string, string>;
  results?: unknown;
  headlines?: Headline[];
  observables?: Observable[];
  plots: Plot[];
  /** Plots that are costly, and so are made only when they are to be shown. */
  pictures?(): Plot[];
  /** They are given only once the run has ended. */
  warnings?: string[];
}

export type { Phasors, SpectralOptions };

const STEPS_BETWEEN_ENERGIES = 8;

/** The transforms of some probes, as phasors for a signal of cos ωt and fields of Re(F e^(iωt)). */
export class Spectra {
  readonly frequencies: Frequencies;
  /** What the transforms are divided by. Without it they are in the fields' units times seconds. */
  readonly source?: Signalled;
  /** The indices of the frequencies at which the source has power. The others hold noise. */
  readonly driven: number[];
  /** Warnings that are known from the start. */
  readonly setupWarnings = new Set<string>();
  readonly continuation: Continuation;
  readonly #isDriven: boolean[];
  readonly #sums: RunningTransforms;
  readonly #signal?: Signal;
  /** They cost time in proportion to the steps, so they are worked out when first needed. */
  #divisors?: Complex[];
  /** Whether the source's signal goes on through a window, in which sinusoids are fitted. */
  readonly #isSteady: boolean;
  /** Whether the fields must die away for the transforms to be whole. */
  readonly #isTransient: boolean;
  readonly #floor: Floor;

  /** `mayContinue` lets it keep its latest terms, by which the sums may be continued past the end of a port's run. */
  constructor(
    readonly solution: Solution,
    readonly options: SpectralOptions,
    { mayContinue = true } = {},
  ) {
    const { frequencies, window } = options;
    const terms = termsOf(solution, options);
    this.frequencies = frequencies;
    this.continuation = new Continuation(solution, terms.stride, mayContinue && !window);
    this.#sums = new RunningTransforms(solution, frequencies, terms, this.continuation);
    this.source = chooseSource(solution, options.source);
    const signal = (this.#signal = this.source && new Signal(solution, this.source));
    const bound = signal?.bound(terms) ?? 1;
    if (bound === 0) {
      throw new InputError("The source's signal is 0 throughout, so it has no spectrum.");
    }
    const everyStep = { ...terms, stride: 1 };
    this.#isDriven = frequencies.map(
      (f) => !signal || abs(signal.transform(f, everyStep)) >= WEAK * bound,
    );
    this.driven = [...frequencies.keys()].filter((i) => this.#isDriven[i]);
    this.#isSteady = Boolean(window && signal?.isActiveAtEnd);
    this.#isTransient =
      !window || Boolean(signal && !this.#isSteady && terms.last === solution.steps);
    this.#floor = new Floor(solution.problem, frequencies, signal && bound);
    if (signal) this.warn(...signalWarnings(solution, options, terms, signal, this.#isDriven));
  }

  get terms(): Terms {
    return this.#sums.terms;
  }

  /** Adds warnings that are known before the run. */
  warn(...warnings: string[]): void {
    for (const warning of warnings) this.setupWarnings.add(warning);
  }

  /**
   * Transforms the `size` values of a reader. Gives their phasors by the index of the frequency. With
   * `scales`, which turn the values of each of its points into V/m, results under a floor are marked.
   */
  follow(reader: Reader, size: number, scales?: readonly number[]): (index: number) => Phasors {
    const raw = (index: number): Phasors => this.#read(transform, index);
    const divided = (index: number): Phasors => {
      const fit = this.#fit(index, this.#sums.terms);
      // Both steps are linear over the reals, so the images of 1 and i give them.
      const [[a, c], [b, d]] = [fit([1, 0]), fit([0, 1])].map((z) => over(z, this.#divisor(index)));
      const { re, im } = raw(index);
      return { re: re.map((x, i) => a * x + b * im[i]), im: re.map((x, i) => c * x + d * im[i]) };
    };
    const watched = scales ? this.#floor.watch(reader, scales, { raw, divided }) : reader;
    const transform = this.#sums.follow(watched, size, scales ?? [1]);
    return divided;
  }

  /** The monitor that keeps the transforms up, and reports what `analyse` makes of them. */
  monitor(analyse: () => Analysis): Monitor {
    const { solution, continuation } = this;
    const { name } = this.options;
    const sums = this.#sums;
    const half = firstHalf(sums.terms);
    /** The peak energy, the share of it that the run ended with, and then the sizes over `half`. */
    const state = new Float64Array(2 + (this.#isSteady ? this.frequencies.length : 0));
    let analysis: Analysis | undefined;
    const latest = (): Analysis => {
      if (analysis) return analysis;
      const { warnings = [], ...rest } = analyse();
      const drift = this.#isSteady ? this.#driftWarnings(state.subarray(2)) : [];
      // A run that leaves much of its energy has a warning of its own.
      const isCut = this.#isCutOff && state[1] <= TOLERANCE ** 2;
      const doubts = state[1] > 0 ? this.#floor.doubts(this.driven, isCut) : [];
      const underFloor = this.frequencies.filter((_, i) => doubts.some(({ index }) => index === i));
      return (analysis = {
        ...rest,
        ...(doubts.length > 0 && { results: { ...(rest.results as object), underFloor } }),
        warnings: [
          ...drift,
          ...floorWarnings(`the results of "${name}"`, this.frequencies, doubts),
          ...warnings,
        ],
      });
    };

    return {
      name,
      isSettled: () => continuation.isSettled,
      observe: (_output, isLast) => {
        const { step } = solution;
        if (step % STEPS_BETWEEN_ENERGIES === 0) {
          const energy = solution.energy();
          state[0] = Math.max(state[0], energy);
          const isEarly = this.#isSteady && step < sums.terms.first;
          if (!isEarly && solution.time < (this.#signal?.end ?? 0))
            this.#floor.expose(energy, STEPS_BETWEEN_ENERGIES * solution.timeStep);
        }
        const left = isLast ? solution.energy() : 0;
        state[1] = left && left / Math.max(state[0], left);
        const hasTerm = sums.observe();
        if (isLast) continuation.end();
        else if (hasTerm) continuation.checkIfDue();
        if (hasTerm || isLast) analysis = undefined;
        if (this.#isSteady && step === half.last) state.set(this.#sizesOver(half), 2);
        // Reading the sums is collective under MPI, so `warnings` must find this done.
        if (isLast) latest();
      },
      warnings: () => [
        ...this.setupWarnings,
        ...this.#truncationWarnings(state[1]),
        ...((state[1] > 0 && analysis?.warnings) || []),
      ],
      results: () => latest().results,
      headlines: () => latest().headlines ?? [],
      observables: () => latest().observables ?? [],
      plots: () => {
        const found = latest();
        found.plots = [...found.plots, ...(found.pictures?.() ?? [])];
        found.pictures = undefined;
        return found.plots;
      },
      tables: () => {
        const { columns, tables = {}, units } = latest();
        const others = Object.entries(tables).map(([key, columns]) => [key, { columns, units }]);
        return { "": { columns, units, isRaw: !this.source }, ...Object.fromEntries(others) };
      },
      save: () => continuation.savedBefore([this.#floor.savedAfter(state), ...sums.save()]),
      restore: (arrays) => {
        const [saved, ...rest] = continuation.restoreFrom(arrays);
        state.fill(0).set(this.#floor.restoreFrom(saved).subarray(0, state.length));
        sums.restore(rest);
        analysis = undefined;
      },
    };
  }

  /** A plot of some columns against the frequency, if there is more than one. */
  plot(title: string, y: Axis, columns: Columns): LinePlot[] {
    return spectrumPlot(`${this.options.name}: ${title}`, this.frequencies, y, columns).map(
      withExtrema,
    );
  }

  /** Of a value for each frequency, the largest in size. */
  peak(values: readonly number[]): { value: number; frequency: number } {
    const sizes = values.map(Math.abs);
    const index = Math.max(0, sizes.indexOf(Math.max(...sizes)));
    return { value: values[index], frequency: this.frequencies[index] };
  }

  /** The peak of each column, as `peakName`. */
  peaks(columns: Record<string, number[]>): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(columns).map(([name, values]) => [
        `peak${name[0].toUpperCase()}${name.slice(1)}`,
        this.peak(values),
      ]),
    );
  }

  /**
   * The peak in words, such as "largest power" and "1.2 mW at 2.4 GHz". It passes over frequencies
   * that hold noise. The unit "%" is for shares of 1.
   */
  headline(label: string, values: readonly number[], unit = ""): Headline {
    const isNoise = (index: number): boolean => this.driven.length > 0 && !this.#isDriven[index];
    const { value, frequency } = this.peak(values.map((one, index) => (isNoise(index) ? 0 : one)));
    const size = unit === "%" ? formatPercent(value, 4) : formatQuantity(value, unit);
    return [values.length > 1 ? `largest ${label}` : label, `${size} at ${this.format(frequency)}`];
  }

  /** A value for each frequency, as a result to compare between runs, without those that hold noise. */
  observable(label: string, values: readonly number[], unit?: string): Observable {
    const pick = (all: readonly number[]): number[] => this.driven.map((index) => all[index]);
    return { label, unit, values: pick(values), frequencies: pick(this.frequencies) };
  }

  /** The unit of a result that goes as the fields, or as their square. Raw transforms add seconds. */
  unit(plain: string, power: 1 | 2 = 1): string {
    return this.source ? plain : `${plain}·s${power === 2 ? "²" : ""}`;
  }

  /** A frequency in the way that the case wrote this monitor's. */
  format(frequency: number): string {
    return formatFrequency(frequency, this.frequencies);
  }

  /** The index of the driven frequency at which `error` is largest, if that is over `tolerance`. */
  worst(error: (index: number) => number, tolerance = TOLERANCE): number | undefined {
    const errors = this.driven.map(error);
    const largest = Math.max(...errors);
    return largest > tolerance ? this.driven[errors.indexOf(largest)] : undefined;
  }

  get #isCutOff(): boolean {
    return this.#isTransient && !this.continuation.isDone;
  }

  #divisor(index: number): Complex {
    const [signal, { terms }] = [this.#signal, this.#sums];
    if (!signal) return [1, 0];
    this.#divisors ??= this.#isSteady
      ? this.frequencies.map((f) => signal.phasor(f, terms))
      : signal.spectrum(this.frequencies, terms);
    return times(
      this.#divisors[index],
      this.source!.delivered?.(this.frequencies[index]) ?? [1, 0],
    );
  }

  #read(transform: Transform, index: number): Phasors {
    const all = transform.read();
    const size = all.length / (2 * this.frequencies.length);
    const [re, im] = [2 * index, 2 * index + 1].map((row) =>
      all.subarray(row * size, (row + 1) * size),
    );
    return { re, im };
  }

  #fit(index: number, terms: Terms): Fit {
    if (!this.#isSteady) return (transform) => transform;
    return sinusoidFit(this.frequencies[index], terms, this.solution.timeStep);
  }

  /** The 2-norm of the steady phasors at each frequency, when the sums have come to the end of `terms`. */
  #sizesOver(terms: Terms): number[] {
    return this.frequencies.map((_, index) => {
      const fit = this.#fit(index, terms);
      let square = 0;
      for (const transform of this.#sums.transforms) {
        const { re, im } = this.#read(transform, index);
        re.forEach((x, i) => (square += abs(fit([x, im[i]])) ** 2));
      }
      return Math.sqrt(square);
    });
  }

  #driftWarnings(overFirstHalf: Float64Array): string[] {
    const sizes = this.#sizesOver(this.#sums.terms);
    const drift = (i: number): number =>
      overFirstHalf[i] && Math.abs(overFirstHalf[i] / sizes[i] - 1);
    const index = this.worst(drift);
    if (index === undefined) return [];
    return [
      `The fields are not steady in the window of "${this.options.name}": at ` +
        `${this.format(this.frequencies[index])} its first half differs from the whole by ` +
        `${formatPercent(drift(index))}. Begin the window later, once the start has died away.`,
    ];
  }

  #truncationWarnings(energyLeft: number): string[] {
    if (!this.#isCutOff || energyLeft <= TOLERANCE ** 2) return [];
    return [
      `The run ended with ${formatPercent(energyLeft)} of its peak energy left, so the spectra are ` +
        'cut short. Go on with --resume and a later "time.end", or give a steady signal a "window".',
    ];
  }
}
