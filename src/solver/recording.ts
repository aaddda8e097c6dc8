import { ALONE, type Ranks, together } from "../backend/ranks/ranks.ts";
import { VERSION } from "../base/version.ts";
import { volumeSize } from "../element/multi-index.ts";
import { elementCount } from "../mesh/mesh.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { type Fingerprint, fingerprint, requireSameCase } from "./fingerprint.ts";
import type { Monitor } from "./monitor.ts";
import type { Plot } from "./plot.ts";
import type { Errors, Solution } from "./solution.ts";
import { MemoryStore, type Store } from "./store.ts";
import { type Summary, SUMMARY_FILE } from "./summary.ts";

/** A solution that can be moved in time. */
export interface Steppable extends Solution {
  readonly threads: number;
  readonly ranks?: Ranks;
  readonly warnings: readonly string[];
  /** Takes one step. It gives a promise only where the calling thread may not wait. */
  advance(): Promise<void> | undefined;
  /** The fields, then any auxiliary unknowns, in the mesh's own order of elements. */
  saveState(): Float64Array[];
  restoreState(state: Float64Array[], step: number): void;
  dispose(): void;
}

export interface RecordingOptions {
  monitors?: Monitor[];
  /** From reading the case. The summary adds the mesh's and the solver's own. */
  warnings?: readonly string[];
  setupSeconds?: number;
}

/** All that is kept of a run: the monitors, their files, the summary and checkpoints. */
export class Recording {
  monitors: readonly Monitor[];
  readonly seconds: Summary["seconds"];
  store: Store = new MemoryStore();
  readonly #solver: Steppable;
  readonly #caseWarnings: readonly string[];
  #fingerprint?: Fingerprint;
  /** Undefined until the start has been observed. */
  #initialEnergy?: number;
  #stopped?: string;
  #resumedFrom?: number;
  #lacksRecords = false;
  /** Those of the current step, which cost as much as many steps. */
  #errors?: Errors;

  constructor(solver: Steppable, { monitors = [], warnings = [], setupSeconds }: RecordingOptions) {
    this.#solver = solver;
    this.monitors = monitors;
    this.#caseWarnings = warnings;
    this.seconds = { setup: setupSeconds ?? 0, stepping: 0, output: 0 };
  }

  get ranks(): Ranks {
    return this.#solver.ranks ?? ALONE;
  }

  get finished(): boolean {
    return this.#stopped !== undefined || this.#solver.step >= this.#solver.steps;
  }

  get warnings(): string[] {
    const { problem, warnings } = this.#solver;
    const all = new Set([...problem.mesh.warnings, ...this.#caseWarnings, ...warnings]);
    for (const warning of this.monitors.flatMap((monitor) => monitor.warnings?.() ?? []))
      all.add(warning);
    if (this.#lacksRecords) {
      all.add(
        `The files begin after step ${this.#resumedFrom}. The checkpoint's folder has the rest.`,
      );
    }
    return [...all];
  }

  get fingerprint(): Fingerprint {
    return (this.#fingerprint ??= fingerprint(this.#solver, this.monitors));
  }

  /** Observes the start, once, and gives its energy. A resumed run never needs to. */
  begin(): number {
    if (this.#initialEnergy === undefined) {
      this.#initialEnergy = this.#solver.energy();
      this.observe();
    }
    return this.#initialEnergy;
  }

  observe(): void {
    const start = performance.now();
    this.#errors = undefined;
    if (this.#solver.step > 0 && !this.finished) {
      for (const monitor of this.monitors) this.#stopped ??= monitor.reasonToStop?.();
    }
    for (const monitor of this.monitors) monitor.observe(this.store, this.finished);
    this.seconds.output += (performance.now() - start) / 1000;
  }

  /** Counts the time of `action` as output. */
  timed<T>(action: () => T): T {
    const start = performance.now();
    const result = action();
    this.seconds.output += (performance.now() - start) / 1000;
    return result;
  }

  summary(): Summary {
    const solver = this.#solver;
    const { mesh, order } = solver.problem;
    const energy = { initial: this.begin(), final: solver.energy() };
    const errors = this.timed(() => (this.#errors ??= solver.errors()));
    const results = this.timed(() =>
      this.monitors.map((monitor) => [monitor.name, monitor.results?.()] as const),
    );
    return {
      version: VERSION,
      elements: elementCount(mesh),
      order,
      unknowns: 6 * volumeSize(order) * elementCount(mesh),
      steps: solver.step,
      timeStep: solver.timeStep,
      time: solver.time,
      ...(this.#stopped !== undefined && { stopped: this.#stopped }),
      ...(this.#resumedFrom !== undefined && { resumedFrom: this.#resumedFrom }),
      backend: { simd: true, threads: solver.threads, ranks: this.ranks.count },
      seconds: { ...this.seconds },
      energy,
      ...(errors && { errors }),
      monitors: Object.fromEntries(results.filter(([, result]) => result !== undefined)),
      warnings: this.warnings,
    };
  }

  plots(): Plot[] {
    return this.monitors.flatMap((monitor) => monitor.plots?.() ?? []);
  }

  /** Writes the files that sum up the run so far, summary.json last. */
  publish(): Summary {
    const summary = this.summary();
    this.timed(() => {
      const plots = this.plots();
      for (const monitor of this.monitors) monitor.publish?.(this.store, { summary, plots });
    });
    summary.seconds = { ...this.seconds };
    this.store.replace(SUMMARY_FILE, `${JSON.stringify(summary, null, 2)}\n`);
    return summary;
  }

  checkpoint(options: { withBytes: boolean }): Checkpoint {
    const initialEnergy = this.begin();
    return {
      fingerprint: this.fingerprint,
      step: this.#solver.step,
      stopped: this.#stopped,
      initialEnergy,
      solver: this.#solver.saveState(),
      monitors: this.monitors.map((monitor) => monitor.save?.() ?? []),
      marks: this.store.mark(options),
    };
  }

  /** Goes on from a checkpoint, writing to `store`. Nothing changes if it is refused. */
  resume(checkpoint: Checkpoint, store = this.store): void {
    together(this.ranks, () => {
      requireSameCase(checkpoint.fingerprint, this.fingerprint, "The checkpoint");
      store.rewind(checkpoint.marks);
    });
    this.store = store;
    this.#solver.restoreState(checkpoint.solver, checkpoint.step);
    this.monitors.forEach((monitor, index) => monitor.restore?.(checkpoint.monitors[index]));
    this.#initialEnergy = checkpoint.initialEnergy;
    this.#stopped = checkpoint.stopped;
    this.#resumedFrom = checkpoint.step;
    this.#lacksRecords = checkpoint.marks.some(({ file }) => !store.has(file));
    this.#errors = undefined;
  }
}
