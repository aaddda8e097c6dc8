import { C0 } from "../physics/constants.ts";
import type { Field } from "../physics/field.ts";
import { ForcingMeter } from "./forcing.ts";
import { Clock, type Sample } from "./formula/clock.ts";
import type { Integrator, Phase } from "./integrators/integrator.ts";
import { type SchemeName, SCHEMES } from "./integrators/schemes.ts";
import type { Operator } from "./operator/operator.ts";
import { reachOf } from "./operator/spectral-radius.ts";
import { rateUpdate } from "./operator/stage.ts";
import { gatherRows, type Rows, scatterRows } from "./ranks/rows.ts";
import type { Arena } from "./runtime/memory.ts";
import type { Action, Program, Task } from "./runtime/program.ts";
import type { Space } from "./space.ts";

/** Tasks that are ready to run, once the host has evaluated some samples of the sources. */
interface Prepared {
  program: Program;
  onHost: Sample[];
}

/** The most that Δτ |λ| is in `change`. Unstable modes have over 0.3 of it, and resolved waves far less. */
const CHANGE_REACH = 8;

/** Marches a state in time. Between steps the current one is complete, ghosts included. */
export class Stepper {
  readonly space: Space;
  readonly clock: Clock;
  readonly integrator: Integrator;
  /** The integrator's starting steps and then its repeating ones, ready to run. */
  readonly phases: (Omit<Phase, "work"> & Prepared)[];
  readonly forcing: ForcingMeter;
  /** Sets the ghosts of each state as the step before would have. */
  private readonly completions: Map<number, Prepared>;
  /** The Δτ of `change` on level 0. */
  private readonly gain: number;
  private taken = 0;

  constructor(
    readonly operator: Operator,
    /** Seconds. */
    readonly timeStep: number,
    scheme: SchemeName = "lsrk54",
  ) {
    const { space, states, halo } = operator;
    const { runtime } = space;
    this.space = space;
    const clock = (this.clock = new Clock(runtime, timeStep));
    const f = operator.drivenBy(clock);
    const { integrator, region } = SCHEMES[scheme];
    const step = (C0 * timeStep) / space.length;
    this.integrator = integrator(operator, f, step);
    this.gain =
      (step * Math.min(1, CHANGE_REACH / reachOf(region))) / 2 ** (space.part.levels.length - 1);

    const prepare = (work: (Task | Action)[], results: number[] = []): Prepared => {
      const { tasks, onHost, inputs } = clock.prepare(work);
      const outputs = results.map((start) => ({ start, bytes: space.stateBytes }));
      return { program: runtime.program([...tasks, ...work], inputs, outputs), onHost };
    };
    this.completions = new Map(
      states.map((state) => [state, prepare([...halo.around(state, []), ...f.ghosts(state, 1)])]),
    );
    const { opening, cycle, history } = this.integrator;
    this.phases = [...opening, ...cycle].map(({ work, ...states }, step, phases) => ({
      ...states,
      ...prepare(work, [phases[this.phaseOf(step + 1)].state, ...history]),
    }));
    const spares = this.phases.map(({ spare }) => spare);
    this.forcing = new ForcingMeter(operator, clock, f, step, spares);
  }

  /** How many steps have been finished. */
  get step(): number {
    return this.taken;
  }

  /** The address of the current state. A step that is under way in the same memory is finished first. */
  get state(): number {
    this.space.runtime.settle();
    return this.phases[this.phaseOf(this.step)].state;
  }

  /** The index in `phases` of the step that begins after `step` steps. */
  phaseOf(step: number): number {
    const { opening, cycle } = this.integrator;
    return step < opening.length ? step : opening.length + ((step - opening.length) % cycle.length);
  }

  /** Takes a step. Only a host that may not block gets a promise. */
  advance(): Promise<void> | undefined {
    const { program, onHost } = this.phases[this.phaseOf(this.step)];
    this.clock.set(this.step, onHost);
    return this.space.runtime.start(program, this.count);
  }

  /** Starts at step 0 from a field, or from zero. */
  initialise(field?: Field): void {
    this.space.runtime.settle();
    this.operator.load(this.phases[0].state, field);
    for (const rates of this.integrator.history) this.operator.load(rates);
    this.complete(0);
  }

  /** On rank 0, in the order of the mesh's elements: the unknowns, then the integrator's history. */
  save(): Float64Array[] {
    return this.rows(this.state).map((rows) => gatherRows(this.space.part.ranks, rows));
  }

  restore(arrays: Float64Array[], step: number): void {
    const { runtime, part } = this.space;
    runtime.settle();
    const { state } = this.phases[this.phaseOf(step)];
    this.rows(state).forEach((rows, i) => scatterRows(part.ranks, rows, arrays[i]));
    this.complete(step);
  }

  /** The energy of the fields and poles on all ranks, in joules. */
  energy(): number {
    return this.operator.energy.measure(this.state);
  }

  /** Tasks that write Δτ · A u, with each level's own Δτ. */
  change(state: number, output: number, arena: Arena): (Task | Action)[] {
    return this.operator.onEachLevel(rateUpdate(state, output, this.gain), arena);
  }

  /** Writes Δτ · A u of the current state into the spare one, and gives its address. */
  writeChange(): number {
    const { runtime } = this.space;
    runtime.settle();
    const { state, spare } = this.phases[this.phaseOf(this.step)];
    runtime.memory.scoped((arena) => runtime.run(this.change(state, spare, arena)));
    return spare;
  }

  /** The energy of Δτ · A u, in joules. Over that of u, it is (Δτ |λ|)² for a single mode. */
  energyOfChange(): number {
    return this.operator.energy.measure(this.writeChange());
  }

  private rows(state: number): Rows[] {
    return [state, ...this.integrator.history].flatMap((one) => this.operator.rows(one));
  }

  private readonly count = (): void => {
    this.taken++;
  };

  private complete(step: number): void {
    this.taken = step;
    this.space.runtime.invalidate();
    const { program, onHost } = this.completions.get(this.state)!;
    this.clock.set(step - 1, onHost);
    this.space.runtime.run(program);
  }
}
