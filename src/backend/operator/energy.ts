import { massMatrix } from "../../element/bernstein.ts";
import { cholesky, transpose } from "../../element/matrix.ts";
import { EPS0 } from "../../physics/constants.ts";
import type { Program } from "../runtime/program.ts";
import type { Space } from "../space.ts";

/** Measures ½ ∫ ε|E|² + μ|H|² of states. */
export class EnergyMeter {
  private readonly massRoot: number;
  private readonly energies: number;
  private readonly programs = new Map<number, Program>();

  constructor(private readonly space: Space) {
    const { arena } = space.runtime;
    const root = transpose(cholesky(massMatrix(space.order)));
    this.massRoot = arena.doubles(root.flatMap((row, i) => row.slice(i)));
    this.energies = arena.allocate(8 * space.count);
  }

  /** In joules. The sum is in the order of the slots, whatever the threads. */
  measure(state: number): number {
    const { runtime, count, length } = this.space;
    runtime.run(this.program(state));
    const { f64 } = runtime.memory;
    let total = 0;
    for (let at = this.energies / 8, end = at + count; at < end; at++) total += f64[at];
    return EPS0 * length ** 3 * total;
  }

  /** The element that held most of the energy last measured, or else one that was not finite. */
  fullestElement(): number {
    const energies = this.space.runtime.memory.doubles(this.energies, this.space.count);
    const lost = energies.findIndex((energy) => !Number.isFinite(energy));
    const most = energies.reduce(
      (best, energy, slot) => (energy > energies[best] ? slot : best),
      0,
    );
    return this.space.elementAt[lost < 0 ? most : lost];
  }

  private program(state: number): Program {
    if (!this.programs.has(state)) {
      const { space, massRoot, energies } = this;
      const job = space.runtime.arena.record("EnergyJob", {
        space: space.pointer,
        state,
        massRoot,
        energies,
      });
      const task = { kernel: "energy", job, count: space.count, grain: 2000 / space.size } as const;
      this.programs.set(state, space.runtime.program([task]));
    }
    return this.programs.get(state)!;
  }
}
