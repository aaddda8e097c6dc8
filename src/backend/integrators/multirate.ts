/**
 * Local time stepping by multirate Adams-Bashforth (Gödel, Schomann, Warburton and Clemens, 2010).
 * Each element's f is evaluated once for each of its own steps: see assembly/integrators/.
 */
import { HISTORY } from "../generated/bindings.ts";
import { countBelow } from "../levels.ts";
import type { Operator } from "../operator/operator.ts";
import type { RightHandSide } from "../operator/right-hand-side.ts";
import type { RecordValues } from "../runtime/memory.ts";
import type { Task } from "../runtime/program.ts";
import { adamsWeights, rateTimes, stepAt } from "./adams-schedule.ts";
import type { Integrator, Phase } from "./integrator.ts";

/** The coarsest level reaches its own step in the first phase, and has an even history after the second. */
const OPENING = 2;

/** In one step Δτ the coarsest level takes `HISTORY` of its own, so every ring of rates turns fully. */
export function multirate(operator: Operator, f: RightHandSide, step: number): Integrator {
  const { space, halo, states } = operator;
  const { levels } = space.part;
  const [state, spare] = states;
  const length = HISTORY * 2 ** (levels.length - 1);
  const adams = new AdamsTasks(operator);
  const rates = f.rates(state, spare, step / length);
  const topAt = (time: number): number =>
    levels.findLastIndex((_, level) => time % stepAt(level, time) === 0);

  const phase = (index: number): Phase => {
    const [start, work]: [number, Phase["work"]] = [index * length, []];
    for (let time = start; time < start + length;) {
      const [top, next] = [topAt(time), time + stepAt(0, time)];
      work.push(
        ...rates((time - start) / length, levels[top].end),
        adams.task(time, top),
        ...halo.exchange(state, topAt(next)),
        ...f.ghosts(state, (next - start) / length, levels[topAt(next)].end),
      );
      time = next;
    }
    return { state, spare, work };
  };
  const opening = Array.from({ length: OPENING }, (_, index) => phase(index));
  return { opening, cycle: [phase(OPENING)], history: adams.history };
}

/** Makes the tasks that follow each evaluation of f. Few of them differ, and those are made once. */
class AdamsTasks {
  readonly history: number[];
  private readonly spans: RecordValues<"Span">[] = [];
  private readonly spanRecords: number;
  private readonly records = new Map<string, number>();

  constructor(private readonly operator: Operator) {
    const { space } = operator;
    const unknowns = operator.unknowns.filter(({ bytes }) => bytes > 0);
    const { arena } = space.runtime;
    this.history = Array.from({ length: HISTORY }, () => arena.allocate(space.stateBytes));
    let end = 0;
    space.part.levels.forEach((slots, level) => {
      const [fields, ...others] = unknowns;
      const bordering = { from: slots.first, to: slots.inner };
      const ranges = [
        { ...fields, ...bordering, borders: 1 },
        ...others.map((array) => ({ ...array, ...bordering, borders: 0 })),
        ...unknowns.map((array) => ({ ...array, from: slots.inner, to: slots.end, borders: 0 })),
      ];
      for (const { start, bytes, slots, from, to, borders } of ranges) {
        const shift = countBelow(slots, from) - end;
        end = countBelow(slots, to) - shift;
        this.spans.push({ start, bytes, end, shift, level, borders });
      }
    });
    this.spanRecords = arena.records("Span", this.spans);
  }

  /** The levels up to `top` take a step. Those elements of the next that have halted finish theirs. */
  task(time: number, top: number): Task {
    const { space, states } = this.operator;
    const { arena } = space.runtime;
    const steps = Array.from({ length: top + 1 }, (_, level) => this.stepOf(level, time));
    const job = this.once(`job ${steps}`, () =>
      arena.record("AdamsJob", {
        state: states[0],
        rate: states[1],
        spans: this.spanRecords,
        steps: arena.integers(steps),
        levels: steps.length,
      }),
    );
    const { end } = this.spans.findLast(({ level, borders }) => level - borders <= top)!;
    const cuts = this.spans.map((span) => span.end);
    return { kernel: "adamsBashforth", job, count: end, grain: 2000 / space.size, cuts };
  }

  /** An `AdamsStep`. */
  private stepOf(level: number, time: number): number {
    const { arena } = this.operator.space.runtime;
    const [size, times] = [stepAt(level, time), rateTimes(level, time)];
    const turn = (time / size) % HISTORY;
    const halts = level > 0 && size > stepAt(level - 1, time);
    return this.once(`step ${size} ${turn} ${halts} ${times}`, () => {
      const [whole, half] = [1, 0.5].map((end) => adamsWeights(times, end).map((b) => b * size));
      const ring = this.history.map((_, age) => this.history.at(turn - 1 - age)!);
      return arena.record("AdamsStep", {
        whole: arena.doubles(whole),
        firstHalf: halts ? arena.doubles(half) : 0,
        secondHalf: arena.doubles(whole.map((b, i) => b - half[i])),
        history: arena.integers(ring),
      });
    });
  }

  private once(key: string, write: () => number): number {
    if (!this.records.has(key)) this.records.set(key, write());
    return this.records.get(key)!;
  }
}
