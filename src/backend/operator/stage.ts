import type { Instant } from "../formula/clock.ts";
import { countBelow } from "../levels.ts";
import type { Action, Task } from "../runtime/program.ts";
import type { Space } from "../space.ts";

/** output = keep · input + recall · previous + gain · f(input), between three states. */
export interface Update {
  input: number;
  previous: number;
  output: number;
  keep: number;
  recall: number;
  /** In scaled time. */
  gain: number;
}

/** An update at a time within the step. */
export interface Stage extends Update {
  /** When f takes its sources. */
  instant: Instant;
}

/** output = gain · f(input). */
export function rateUpdate(
  input: number,
  output: number,
  gain: number,
  instant: Instant = 0,
): Stage {
  return { input, previous: input, output, keep: 0, recall: 0, gain, instant };
}

/** The parts of some tasks that belong to the slots from `from` to `to`, cut at some slots. Items without `slots` are slots. */
export function within<Work extends Task | Action>(
  work: Work[],
  from: number,
  to: number,
  cutAt: number[] = [],
): (Work | Task)[] {
  return work.flatMap((task): Work | Task | [] => {
    if (typeof task === "function") return task;
    const { slots } = task;
    const [first, end, ...cuts] = [from, to, ...cutAt].map((slot) =>
      slots ? countBelow(slots, slot) : slot,
    );
    return end > first ? { ...task, first, count: end - first, cuts } : [];
  });
}

/** The update with f the curl terms alone. */
export function stageTask(space: Space, update: Update, arena = space.runtime.arena): Task {
  const { input, previous, output, keep, recall, gain } = update;
  const job = arena.record("StageJob", {
    space: space.pointer,
    input,
    previous,
    output,
    keep,
    recall,
    gain,
  });
  return {
    kernel: "stage",
    job,
    count: space.count,
    edge: space.part.edge,
    grain: space.batch * space.packing.width * Math.ceil(125 / space.size),
  };
}
