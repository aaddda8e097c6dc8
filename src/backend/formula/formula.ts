import { Z0 } from "../../physics/constants.ts";
import { type Evaluator, evaluator, type Expression, product } from "../../physics/expression.ts";
import type { Field } from "../../physics/field.ts";
import type { Arena } from "../runtime/memory.ts";
import type { Task } from "../runtime/program.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { compile } from "./compile.ts";

/** Points, as x, y, z in metres, and the place for a formula's values at them, as [point][output]. */
export interface Batch {
  points: number;
  count: number;
  values: number;
}

/** A field as the three pairs (Ex, Z₀Hx), (Ey, Z₀Hy), (Ez, Z₀Hz). */
export function fieldPairs({ E, H }: Field): Expression[] {
  return E.flatMap((component, axis) => [component, product(Z0, H[axis])]);
}

/** Expressions that are evaluated together: by the kernels, unless they call the user's program. */
export class Formula {
  /** Of the kernels' `Formula`, if they can evaluate it. */
  readonly pointer: number | undefined;
  private evaluators?: Evaluator[];

  constructor(
    private readonly runtime: Runtime,
    private readonly arena: Arena,
    readonly expressions: readonly Expression[],
  ) {
    this.pointer = compile(arena, expressions);
  }

  /** Evaluates now, at `time` in seconds. */
  evaluate(batch: Batch, time: number): void {
    const { runtime } = this;
    if (this.pointer === undefined) return this.evaluateOnHost(batch, time);
    runtime.memory.scoped((arena) => {
      const clock = arena.record("Clock", { step: 1, timeStep: time });
      runtime.run([this.task(batch, clock, 0, arena)]);
    });
  }

  /** Evaluates at a fraction of the step that a `Clock` record shows. It needs `pointer`. */
  task(
    { points, count, values }: Batch,
    clock: number,
    fraction: number,
    arena = this.arena,
  ): Task {
    const job = arena.record("FormulaJob", {
      formula: this.pointer!,
      points,
      values,
      clock,
      fraction,
    });
    return { kernel: "evaluateFormula", job, count, grain: 512 };
  }

  private evaluateOnHost({ points, count, values }: Batch, time: number): void {
    const evaluators = (this.evaluators ??= this.expressions.map(evaluator));
    const { f64 } = this.runtime.memory;
    for (let at = points / 8, out = values / 8, left = count; left > 0; left--, at += 3) {
      for (const evaluate of evaluators)
        f64[out++] = evaluate(f64[at], f64[at + 1], f64[at + 2], time);
    }
  }
}
