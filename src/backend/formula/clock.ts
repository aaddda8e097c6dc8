import type { Expression } from "../../physics/expression.ts";
import { LAYOUTS } from "../generated/bindings.ts";
import type { Extent } from "../runtime/memory.ts";
import type { Task } from "../runtime/program.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { type Batch, Formula } from "./formula.ts";

/** Where a formula's values at a fraction of the step are, once `tasks` have run. */
type Timeline = (fraction: number) => { tasks: Task[]; values: number };

/** Tells the sources what time it is. It is set once for each step. */
export class Clock {
  readonly pointer: number;
  /** All that `set` writes. */
  readonly inputs: Extent[];
  /** What the host evaluates ahead of each step, since it calls the user's program. */
  private readonly ahead: { formula: Formula; batch: Batch; fraction: number }[] = [];

  constructor(
    private readonly runtime: Runtime,
    /** Seconds. */
    private readonly timeStep: number,
  ) {
    this.pointer = runtime.arena.record("Clock", { step: 0, timeStep });
    this.inputs = [{ start: this.pointer, bytes: LAYOUTS.Clock.bytes }];
  }

  /** Whether the kernels can evaluate every source by themselves. */
  get needsHost(): boolean {
    return this.ahead.length > 0;
  }

  set(step: number): void {
    this.runtime.memory.f64[(this.pointer + LAYOUTS.Clock.fields.step.offset) / 8] = step;
    for (let i = 0; i < this.ahead.length; i++) {
      const { formula, batch, fraction } = this.ahead[i];
      formula.evaluate(batch, (step + fraction) * this.timeStep);
    }
  }

  /** Follows expressions at fixed points, given as x, y, z in metres. */
  follow(expressions: readonly Expression[], coordinates: ArrayLike<number> = [0, 0, 0]): Timeline {
    const { arena } = this.runtime;
    const formula = new Formula(this.runtime, arena, expressions);
    const count = coordinates.length / 3;
    const bytes = 8 * count * expressions.length;
    const points = arena.doubles(coordinates);
    if (formula.pointer !== undefined) {
      const batch = { points, count, values: arena.allocate(bytes) };
      return (fraction) => ({
        tasks: [formula.task(batch, this.pointer, fraction)],
        values: batch.values,
      });
    }
    return (fraction) => {
      let entry = this.ahead.find(
        (other) => other.formula === formula && other.fraction === fraction,
      );
      if (!entry) {
        entry = { formula, batch: { points, count, values: arena.allocate(bytes) }, fraction };
        this.ahead.push(entry);
        this.inputs.push({ start: entry.batch.values, bytes });
      }
      return { tasks: [], values: entry.batch.values };
    };
  }
}
