import type { Cells } from "./cells.ts";
import type { Plot } from "./plot.ts";
import type { Summary } from "./summary.ts";

/**
 * Where results go. A monitor owns the files `NAME.csv`, `NAME.pvd` and `NAME/…`.
 * It must not change bytes that it has handed over.
 */
export interface Output {
  /** True where files are not kept, as on most ranks. A monitor must still make the same calls to its solution. */
  readonly discards?: boolean;
  /** Adds to a record of the run. Resuming cuts it back to where the checkpoint was made. */
  append(file: string, data: string | Uint8Array): void;
  /** Whether a record has been begun. */
  has(file: string): boolean;
  /** Writes a whole file that `publish` can make again from the monitor's state. */
  replace(file: string, data: string | Uint8Array): void;
}

/** Numbers in columns of equal length, by their headings. */
export interface Table {
  columns: Record<string, ArrayLike<number>>;
  /** Whether it holds Fourier transforms that were not divided by a signal's. */
  isRaw?: boolean;
  /** By their headings, for columns that `run/result-units.ts` does not know. */
  units?: Record<string, string>;
}

/** A result for people: what it is, in words, and its value with the unit. */
export type Headline = readonly [label: string, value: string];

/** A result that should not depend on the mesh, so that two runs of a case can be compared by it. */
export interface Observable {
  /** In words. */
  label: string;
  unit?: string;
  values: readonly number[];
  imaginary?: readonly number[];
  /** Hz: one for each value of a spectrum. */
  frequencies?: readonly number[];
  /**
   * The relative amplitudes of resonances. Their number varies from run to run, so values that have
   * these are matched by nearness and not by index.
   */
  strengths?: readonly number[];
  /** The relative uncertainty of each value that does not come from the mesh, such as a fit's. */
  noise?: readonly number[];
  /** What errors are relative to: by default, the largest size among the values. */
  scale?: number;
}

/** The part of a `Result` that is for people. The report is made of these. */
export interface Findings {
  name: string;
  headlines: Headline[];
  warnings: string[];
  plots: Plot[];
}

/** Something that has results for the summary and the report. None of its methods changes any state. */
export interface Reporter {
  readonly name: string;
  /** Its headline results so far, as JSON, for the summary. */
  results?(): unknown;
  /** The same in words, for the terminal and the report. */
  headlines?(): Headline[];
  plots?(): Plot[];
  warnings?(): string[];
  /** Its numbers so far. Each becomes a table of its `Result` and the file `NAME/KEY.csv`, or `NAME.csv` for the key "". */
  tables?(): Record<string, Table>;
  /** Replaces its other files that sum up the run so far. `findings` are those of all reporters. */
  publish?(
    output: Pick<Output, "discards" | "replace">,
    summary: Summary,
    findings: Findings[],
  ): void;
}

/**
 * Something that watches a run.
 *
 * It reaches the fields only through the `Solution` that it was made with, and decides by the step
 * and the fields alone, never by the clock. So a resumed run repeats an unbroken one, and every
 * process of a parallel run makes the same calls.
 */
export interface Monitor extends Reporter {
  /** What it was asked for, as plain data. */
  readonly settings?: unknown;
  /** Whether it also watches the excitations after the first, in which further ports are driven. */
  readonly everyExcitation?: boolean;
  /** Whether its results need no further steps, although the fields have not died away. */
  isSettled?(): boolean;
  /** Asked after each step, before any of the `watching` monitors observes it. A reason makes that step the last. */
  reasonToStop?(watching?: readonly Monitor[]): string | undefined;
  /** Its estimate of how much of this excitation is done, from 0 to 1, if it will end that itself. */
  progress?(): number;
  /** Called at the start and after each step. */
  observe(output: Output, isLast: boolean): void;
  observables?(): Observable[];
  /** The complex fields that it writes as `NAME/KEY.vtu`, by their keys. */
  fields?(): Record<string, Cells>;
  /** All that it remembers from step to step. The arrays are read at once and need no copying. */
  save?(): Float64Array[];
  restore?(state: Float64Array[]): void;
}
