import type { Clock, Instant } from "../formula/clock.ts";
import type { Arena } from "../runtime/memory.ts";
import type { Action, Task } from "../runtime/program.ts";
import type { EnergyStore } from "./energy.ts";
import type { Stage } from "./stage.ts";
import type { Unknowns } from "./unknowns.ts";

/**
 * A part of the right-hand side that acts on some elements or faces only. It is made before any state,
 * so that it can set room aside in them. `update` is the `StageJob` of the stage that it follows.
 */
export interface Term {
  unknowns?: Unknowns[];
  /** What holds energy beside the elements' polynomials. */
  stores?: EnergyStore[];
  /** Turns a state that holds an initial field into the one that a run starts from. */
  initialise?(state: number): void;
  /** Sets its ghosts in a state, as if there were no sources. */
  ghosts?(state: number, arena: Arena): Task[];
  /** Adds its part of A u to the stage's output, and advances its own unknowns. */
  tasks?(update: number, arena: Arena): Task[];
  /** What must wait for all other terms and for the sources. */
  closing?(update: number, arena: Arena): (Task | Action)[];
  /** Its sources, at the time that a clock shows. */
  follow?(clock: Clock): Drive;
}

export interface Drive {
  /** In place of the term's own `ghosts`. */
  ghosts?(state: number, instant: Instant): Task[];
  /** Adds the sources to a stage's output. Only the slots below `end` need them. */
  forcing?(stage: Stage, end: number): Task[];
}
