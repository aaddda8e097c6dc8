import { ALONE } from "../backend/ranks/ranks.ts";
import { VERSION } from "../base/version.ts";
import { volumeSize } from "../element/multi-index.ts";
import { elementCount } from "../mesh/mesh.ts";
import type { Adaptation, Verdict } from "../accuracy/adapt.ts";
import { formatTable } from "../output/csv.ts";
import type { Checkpoint } from "../solver/checkpoint.ts";
import type { Fingerprint } from "../solver/fingerprint.ts";
import type { Findings, Monitor, Reporter } from "../solver/monitor.ts";
import type { Plot } from "../solver/plot.ts";
import type { Progress } from "../solver/progress.ts";
import type { Errors } from "../solver/solution.ts";
import { concatenate, MemoryStore, type Store } from "../solver/store.ts";
import { type Summary, SUMMARY_FILE } from "../solver/summary.ts";
import type { Cursor } from "./cursor.ts";
import type { Setup, Steppable } from "./setup.ts";

/** In a checkpoint, the state under this name follows the monitors'. It holds `Cursor.seconds`. */
const ADAPT_SLOT = "adapt";

/** All that is kept of a run on one mesh: the monitors, their files, the summary and checkpoints. */
export class Recording {
  monitors: readonly Monitor[];
  store: Store = new MemoryStore();
  /** What `adapt` makes of the results, once the last excitation has ended. */
  verdict?: Verdict;
  readonly #solver: Steppable;
  readonly #caseWarnings: readonly string[];
  readonly #fits?: Reporter;
  #adaptation?: Adaptation;
  /** Undefined until the start has been observed. */
  #initialEnergy?: number;
  #resumedFrom?: number;
  #lacksRecords = false;
  /** The L² errors at this step. They are cached, since they cost as much as many steps. */
  #errors?: Errors;

  constructor(
    { solver, monitors, fits, adaptation, warnings = [] }: Setup,
    private readonly cursor: Cursor,
    private readonly fingerprint: Fingerprint,
    readonly seconds: Summary["seconds"],
  ) {
    this.#solver = solver;
    this.monitors = monitors;
    this.#fits = fits;
    this.#adaptation = adaptation;
    this.#caseWarnings = warnings;
  }

  /** All that has something to say in the summary and the report. */
  get reporters(): Reporter[] {
    const others = [this.#fits, this.#adaptation?.reporter(this.verdict)];
    return [...this.monitors, ...others.filter((one) => one !== undefined)];
  }

  get finished(): boolean {
    return this.cursor.hasEnded && !this.verdict?.refinement;
  }

  get progress(): Progress {
    const shares = this.#watching.map((monitor) => monitor.progress?.() || 0);
    return this.cursor.progress(Math.max(0, ...shares));
  }

  get warnings(): string[] {
    return this.#withOwnWarnings(this.reporters.flatMap((one) => one.warnings?.() ?? []));
  }

  #withOwnWarnings(reported: string[]): string[] {
    const { problem, warnings } = this.#solver;
    const all = new Set([
      ...problem.mesh.warnings,
      ...this.#caseWarnings,
      ...warnings,
      ...reported,
    ]);
    if (this.#lacksRecords) {
      all.add(
        `The files begin after step ${this.#resumedFrom}. The checkpoint's folder has the rest.`,
      );
    }
    return [...all];
  }

  get #watching(): readonly Monitor[] {
    const { monitors } = this;
    return this.cursor.excitation === 0 ? monitors : monitors.filter((one) => one.everyExcitation);
  }

  /** Observes the start, once, and gives its energy. A resumed run never needs to. */
  begin(): number {
    if (this.#initialEnergy === undefined) {
      this.#initialEnergy = this.#solver.energy();
      this.observe();
    }
    return this.#initialEnergy;
  }

  /** Shows the fields to the monitors, any of which may end the excitation. */
  observe(): void {
    const start = performance.now();
    const { cursor } = this;
    const monitors = this.#watching;
    this.#errors = undefined;
    if (this.#solver.step > 0 && !cursor.hasEnded) {
      for (const monitor of monitors) cursor.stopped ??= monitor.reasonToStop?.(monitors);
    }
    for (const monitor of monitors) monitor.observe(this.store, cursor.hasEnded);
    this.seconds.output += (performance.now() - start) / 1000;
  }

  judge(): void {
    this.verdict = this.timed(() => this.#adaptation?.judge(this.cursor.seconds));
  }

  /** Takes the records so far to another store, in place of all that it holds. */
  moveTo(store: Store): void {
    store.rewind(this.store.mark({ withBytes: true }));
    this.store = store;
  }

  /** Lets go of the monitors, which hold views of the solver's memory. */
  dispose(): void {
    [this.monitors, this.#adaptation] = [[], undefined];
  }

  /** Counts the time of `action` as output. */
  timed<T>(action: () => T): T {
    const start = performance.now();
    const result = action();
    this.seconds.output += (performance.now() - start) / 1000;
    return result;
  }

  /** `findings` spare the reporters a second search for their warnings. */
  summary(findings?: Findings[]): Summary {
    const solver = this.#solver;
    const { mesh, order } = solver.problem;
    const energy = { initial: this.begin(), final: solver.energy() };
    const { step, excitations, stopped } = this.cursor;
    const errors = this.timed(() => (this.#errors ??= solver.errors()));
    const byName = <T>(read: (reporter: Reporter) => T | undefined): Record<string, T> => {
      const entries = this.timed(() => this.reporters.map((one) => [one.name, read(one)]));
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    };
    const monitors = byName((reporter) => reporter.results?.());
    return {
      version: VERSION,
      elements: elementCount(mesh),
      order,
      unknowns: 6 * volumeSize(order) * elementCount(mesh),
      steps: step,
      ...(excitations > 1 && { passes: excitations }),
      timeStep: solver.timeStep,
      stepping: solver.stepping,
      time: solver.time,
      ...(stopped !== undefined && { stopped }),
      ...(!this.finished && { unfinished: true }),
      ...(this.#resumedFrom !== undefined && { resumedFrom: this.#resumedFrom }),
      backend: { simd: true, threads: solver.threads, ranks: (solver.ranks ?? ALONE).count },
      seconds: this.#secondsSoFar(),
      energy,
      ...(errors && { errors }),
      monitors,
      ...(this.#adaptation && { adapt: this.#adaptation.summary(this.verdict) }),
      headlines: byName((reporter) => reporter.headlines?.()),
      warnings: findings
        ? this.#withOwnWarnings(findings.flatMap(({ warnings }) => warnings))
        : this.warnings,
    };
  }

  #secondsSoFar(): Summary["seconds"] {
    const { seconds } = this;
    const { secondsLeft } = this.progress;
    if (secondsLeft === 0) return { ...seconds };
    return { ...seconds, estimate: seconds.stepping + seconds.output + secondsLeft };
  }

  plots(): Plot[] {
    return this.reporters.flatMap((reporter) => this.#plotsOf(reporter));
  }

  findingsOf(reporter: Reporter): Findings {
    return {
      name: reporter.name,
      headlines: reporter.headlines?.() ?? [],
      warnings: reporter.warnings?.() ?? [],
      plots: this.#plotsOf(reporter),
    };
  }

  /** Until the run ends, only traces in time and the fits of materials are right as they stand. */
  #plotsOf(reporter: Reporter): Plot[] {
    const plots = reporter.plots?.() ?? [];
    if (this.finished || reporter === this.#fits) return plots;
    return plots.map((plot) => (plot.x.unit === "s" ? plot : { ...plot, unfinished: true }));
  }

  /** Writes the files that sum up the run so far, summary.json last. */
  publish(): Summary {
    const { store, reporters } = this;
    this.begin();
    const findings = this.timed(() => reporters.map((reporter) => this.findingsOf(reporter)));
    const summary = this.summary(findings);
    this.timed(() => {
      for (const reporter of reporters) {
        for (const [key, table] of Object.entries(reporter.tables?.() ?? {})) {
          store.replace(`${reporter.name}${key && "/"}${key}.csv`, concatenate(formatTable(table)));
        }
        reporter.publish?.(store, summary, findings);
      }
    });
    summary.seconds = this.#secondsSoFar();
    store.replace(SUMMARY_FILE, `${JSON.stringify(summary, null, 2)}\n`);
    return summary;
  }

  checkpoint(options: { withBytes: boolean }): Checkpoint {
    const initialEnergy = this.begin();
    const { earlier, stopped, seconds } = this.cursor;
    const states = this.monitors.map((one) => ({ name: one.name, arrays: one.save?.() ?? [] }));
    if (this.#adaptation) states.push({ name: ADAPT_SLOT, arrays: [Float64Array.of(seconds)] });
    return {
      fingerprint: this.fingerprint,
      derived: this.#solver.problem.derived,
      earlierPasses: earlier,
      step: this.#solver.step,
      stopped,
      initialEnergy,
      solver: this.#solver.saveState(),
      monitors: states.map(({ arrays }) => arrays),
      monitorNames: states.map(({ name }) => name),
      marks: this.store.mark(options),
    };
  }

  /** Goes on from a checkpoint, to which the solver, the cursor and `store` have been set. */
  restore(checkpoint: Checkpoint, store: Store): void {
    const { monitors: states, monitorNames: names } = checkpoint;
    this.store = store;
    // The case's own monitors come first, and may share a name with one that the run adds.
    this.monitors.forEach((monitor, index) => {
      const isInPlace = !names || names[index] === monitor.name;
      const state = states[isInPlace ? index : names.lastIndexOf(monitor.name)];
      if (state) monitor.restore?.(state);
    });
    if (this.#adaptation) this.cursor.seconds = states[names!.lastIndexOf(ADAPT_SLOT)][0][0];
    this.#initialEnergy = checkpoint.initialEnergy;
    this.#resumedFrom = this.cursor.step;
    this.#lacksRecords = checkpoint.marks.some(({ file }) => !store.has(file));
    [this.#errors, this.verdict] = [undefined, undefined];
  }
}
