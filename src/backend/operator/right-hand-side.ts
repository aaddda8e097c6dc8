import type { Clock, Instant } from "../formula/clock.ts";
import type { Action, Task } from "../runtime/program.ts";
import type { Space } from "../space.ts";
import { rateUpdate, type Stage, stageTask, type Update, within } from "./stage.ts";
import type { Drive, Term } from "./term.ts";

/** f in du/dτ = f(u, τ), put together from its terms: A u, and the sources if a clock drives them. */
export class RightHandSide {
  private readonly drives: Drive[];
  /** Each level has two segments, since those elements that border on a finer one come first. */
  private readonly cuts: number[];

  constructor(
    private readonly space: Space,
    private readonly terms: Term[],
    clock?: Clock,
  ) {
    this.cuts = space.part.levels.flatMap(({ first, inner }) => [first, inner]);
    this.drives = terms.map((term) => (clock && term.follow?.(clock)) ?? {});
  }

  /** output = keep · input + recall · previous + gain · f(input). The input's ghosts must be set. */
  update(stage: Stage, arena = this.space.runtime.arena): (Task | Action)[] {
    const { tasks, closing } = this.linear(stage, arena);
    return [...tasks, ...this.forcing(stage), ...closing];
  }

  /** Gives the tasks of output = gain · f(input) at an instant, in the slots below `end`. */
  rates(
    input: number,
    output: number,
    gain: number,
  ): (instant: Instant, end: number) => (Task | Action)[] {
    const { tasks, closing } = this.linear(rateUpdate(input, output, gain));
    return (instant, end) => {
      const forcing = this.forcing(rateUpdate(input, output, gain, instant), end);
      return within([...tasks, ...forcing, ...closing], 0, end, this.cuts);
    };
  }

  /** Sets the ghosts of the slots below `end`, once the state has the traces of other ranks. */
  ghosts(
    state: number,
    instant: Instant,
    end = this.space.count,
    arena = this.space.runtime.arena,
  ): Task[] {
    const tasks = this.terms.flatMap(
      (term, i) => this.drives[i].ghosts?.(state, instant) ?? term.ghosts?.(state, arena) ?? [],
    );
    return within(tasks, 0, end, this.cuts);
  }

  private linear(
    update: Update,
    arena = this.space.runtime.arena,
  ): { tasks: Task[]; closing: (Task | Action)[] } {
    const curls = stageTask(this.space, update, arena);
    return {
      tasks: [curls, ...this.terms.flatMap((term) => term.tasks?.(curls.job, arena) ?? [])],
      closing: this.terms.flatMap((term) => term.closing?.(curls.job, arena) ?? []),
    };
  }

  private forcing(stage: Stage, end = Infinity): Task[] {
    return this.drives.flatMap((drive) => drive.forcing?.(stage, end) ?? []);
  }
}
