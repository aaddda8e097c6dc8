/** Measures the sources' term b in du/dτ = A u + b, at any time, with no state of its own. */
import type { Clock, Sample } from "./formula/clock.ts";
import type { Operator } from "./operator/operator.ts";
import type { RightHandSide } from "./operator/right-hand-side.ts";
import { rateUpdate, within } from "./operator/stage.ts";
import type { Program } from "./runtime/program.ts";

/**
 * A state of zeros is updated in place, by this share of a step. Neighbours that are read after their
 * own update then change the result by less than a hundredth.
 */
const SHARE = 1e-5;

export class ForcingMeter {
  /** The energy of Δτ · b over that of what a program leaves. */
  readonly scale = SHARE ** -2;
  private readonly prepared = new Map<number, { program: Program; onHost: Sample[] }>();

  /** `step` is Δτ, and `spares` are the states that it may overwrite. */
  constructor(
    private readonly operator: Operator,
    private readonly clock: Clock,
    f: RightHandSide,
    step: number,
    spares: number[],
  ) {
    const { runtime, count } = operator.space;
    for (const spare of new Set(spares)) {
      const update = f.update(rateUpdate(spare, spare, SHARE * step, 1));
      const work = [...f.ghosts(spare, 1), ...within(update, 0, count)];
      const { tasks, onHost } = clock.prepare(work);
      this.prepared.set(spare, { program: runtime.program([...tasks, ...work]), onHost });
    }
  }

  /** Turns a state of zeros into a multiple of b at the end of the clock's step. */
  programOn(spare: number): Program {
    return this.prepared.get(spare)!.program;
  }

  /** The energy of Δτ · b after `step` steps, whole or not, in joules. */
  measure(step: number, spare: number): number {
    const { operator, clock } = this;
    const { program, onHost } = this.prepared.get(spare)!;
    operator.load(spare);
    clock.set(step - 1, onHost);
    operator.space.runtime.run(program);
    return this.scale * operator.energy.measure(spare);
  }
}
