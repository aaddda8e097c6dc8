import { Z0 } from "../../physics/constants.ts";
import { constant, type Expression, product } from "../../physics/expression.ts";
import { type Current, isSeparable } from "../../physics/sources.ts";
import type { Clock } from "../formula/clock.ts";
import type { Stage } from "../operator/stage.ts";
import type { Term } from "../operator/term.ts";
import type { Task } from "../runtime/program.ts";
import type { Space } from "../space.ts";
import { dipoleShapes } from "./dipole.ts";
import { interpolate, Interpolator } from "./interpolate.ts";

/** A current's part of f. Its tasks add to the output of a stage, in some ascending slots. */
interface Forcing {
  slots: Uint32Array;
  tasks(stage: Stage): Task[];
}

/** Adds shape · signal(t) to ε ∂E/∂τ in some ascending slots, with shapes laid out like a state. */
function forcing(
  space: Space,
  clock: Clock,
  slots: Uint32Array,
  shapes: number,
  signal: Expression,
): Forcing {
  const { arena } = space.runtime;
  const amplitudeAt = clock.follow([signal], slots.subarray(0, 1));
  const list = arena.integers(slots);
  return {
    slots,
    tasks({ output, gain, instant }) {
      const { tasks, values: amplitude } = amplitudeAt(instant);
      const job = arena.record("ForcingJob", {
        space: space.pointer,
        output,
        slots: list,
        shapes,
        amplitude,
        gain,
      });
      return [
        ...tasks,
        { kernel: "force", job, ...space.itemsOf(slots), grain: 8000 / space.size },
      ];
    },
  };
}

/** The term −J. */
export function currentTerm(space: Space, current: Current): Term {
  return {
    follow(clock) {
      const { slots, tasks } = forcingOf(space, clock, current);
      return { forcing: (stage, end) => (slots[0] < end ? tasks(stage) : []) };
    },
  };
}

/** Its density is interpolated once, or at every stage if it depends on t. */
function forcingOf(space: Space, clock: Clock, current: Current): Forcing {
  const { density, signal, elements, dipole } = current;
  const { arena } = space.runtime;
  const slots = space.slotsOf(elements);
  if (dipole)
    return forcing(space, clock, slots, arena.doubles(dipoleShapes(space, dipole)), signal);
  const pairs = density.flatMap((component) => [
    product(-Z0 * space.length, component),
    constant(0),
  ]);
  const shapes = arena.allocate(slots.length * space.elementBytes);
  const term = forcing(space, clock, slots, shapes, signal);
  if (isSeparable(current)) {
    interpolate(space, pairs, slots, shapes);
    return term;
  }

  const interpolator = new Interpolator(space, arena, slots.length);
  interpolator.place(slots);
  const points = space.runtime.memory.doubles(interpolator.points, 3 * slots.length * space.size);
  const owners = new Uint32Array(points.length / 3).map(
    (_, i) => slots[Math.floor(i / space.size)],
  );
  const densityAt = clock.follow(pairs, owners, points.slice());
  return {
    slots,
    tasks(stage) {
      const { tasks, values } = densityAt(stage.instant);
      const fit = interpolator.fitTask(slots.length, values, shapes);
      return [...tasks, { ...fit, slots }, ...term.tasks(stage)];
    },
  };
}
