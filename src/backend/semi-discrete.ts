import { C0 } from "../physics/constants.ts";
import type { Field } from "../physics/field.ts";

import { Clock } from "./formula/clock.ts";
import type { Operator } from "./operator/operator.ts";
import type { RightHandSide } from "./operator/right-hand-side.ts";
import { rateUpdate } from "./operator/stage.ts";
import type { Rows } from "./ranks/rows.ts";
import type { Action, Program, Task } from "./runtime/program.ts";

/** Memory that grows detaches its views, so it grows once by this much, for all later work. */
const HEADROOM = 2 ** 26;

const lengthOf = ({ indices, size }: Rows): number => indices.length * size;

/**
 * The right-hand side of du/dt = A u + sources(t), on *vectors*: states that a program sees as
 * arrays. A vector ends with the fields, unless there are auxiliary unknowns. It then reaches to the
 * last of those, and the zeros and ghosts on the way are *padding*, which may hold anything.
 *
 * In single precision a vector is the unknowns alone, which are converted on their way in and out.
 */
export class SemiDiscrete {
  readonly size: number;
  /** Views of states, in double precision. Any other array is copied to or from one of the operator's own. */
  readonly vectors: Float64Array[];
  private readonly states = new Map<Float64Array, number>();
  private readonly padding: Float64Array;
  /** Its time step is one second, so setting its step sets the time in seconds. */
  private readonly clock: Clock;
  private readonly f: RightHandSide;
  private readonly programs = new Map<string, Program>();

  constructor(
    readonly operator: Operator,

    count: number,
  ) {
    const { space } = operator;
    const { arena, memory } = space.runtime;
    const [fields, ...others] = operator.rows(operator.states[0]).map(lengthOf);
    const auxiliary = others.reduce((sum, length) => sum + length, 0);
    const converts = space.packing.width > 1;
    this.size = auxiliary > 0 && !converts ? space.stateBytes / 8 : fields + auxiliary;
    this.padding = new Float64Array(this.size - auxiliary - fields);
    this.clock = new Clock(space.runtime, 1);
    this.f = operator.drivenBy(this.clock);

    if (converts) {
      this.vectors = Array.from({ length: count }, () => new Float64Array(this.size));
      return;
    }
    const states = Array.from({ length: count }, () => arena.allocate(space.stateBytes));
    // Sources allocate most of what they need for their first program.
    this.rateProgram(...operator.states);
    memory.free(memory.allocate(HEADROOM));
    this.vectors = states.map((state) => memory.doubles(state, this.size));
    this.vectors.forEach((vector, i) => this.states.set(vector, states[i]));
  }

  /** rate = du/dt at `time`, both in seconds. */
  apply(u: Float64Array, rate: Float64Array, time: number): void {
    this.write(rate, (output) =>
      this.read(u, time, (input) =>
        this.operator.space.runtime.run(this.rateProgram(input, output)),
      ),
    );
  }

  load(u: Float64Array, field: Field): void {
    this.write(u, (state) => this.operator.load(state, field));
  }

  /** Gives `action` the state of a vector, with its ghosts set for `time`. */
  read<T>(u: Float64Array, time: number, action: (state: number) => T): T {
    const { runtime, zeros } = this.operator.space;
    const state = this.states.get(u) ?? this.operator.states[0];
    if (!this.states.has(u)) this.eachPart(state, u, (values, part) => values.set(part));
    const padding = runtime.memory.doubles(state + zeros, this.padding.length);
    this.padding.set(padding);
    padding.fill(0);
    try {
      const ghosts = this.program(`${state}`, () => this.f.ghosts(state, 0));
      this.clock.set(time);
      runtime.run(ghosts);
      return action(state);
    } finally {
      padding.set(this.padding);
    }
  }

  /** Gives `action` a state to fill for a vector. */
  write(u: Float64Array, action: (state: number) => void): void {
    const { runtime, zeros } = this.operator.space;
    const state = this.states.get(u) ?? this.operator.states[1];
    action(state);
    runtime.memory.doubles(state + zeros, this.padding.length).fill(0);
    if (!this.states.has(u)) this.eachPart(state, u, (values, part) => part.set(values));
  }

  /** Visits a state's numbers with the part of a vector that stands for them. */
  private eachPart(
    state: number,
    u: Float64Array,
    visit: (values: Float64Array, part: Float64Array) => void,
  ): void {
    const { packing, runtime } = this.operator.space;
    if (packing.width === 1) return visit(runtime.memory.doubles(state, this.size), u);
    let at = 0;
    for (const { items, indices } of this.operator.rows(state)) {
      items.edit(0, indices.length, (values) =>
        visit(values, u.subarray(at, (at += values.length))),
      );
    }
  }

  private rateProgram(input: number, output: number): Program {
    const gain = C0 / this.operator.space.length;
    return this.program(`${input} ${output}`, () => this.f.update(rateUpdate(input, output, gain)));
  }

  private program(key: string, tasks: () => (Task | Action)[]): Program {
    if (!this.programs.has(key))
      this.programs.set(key, this.operator.space.runtime.program(tasks()));
    return this.programs.get(key)!;
  }
}
