import { massRoot } from "../../element/bernstein.ts";
import { EPS0 } from "../../physics/constants.ts";
import { fromEach, total } from "../ranks/ranks.ts";
import type { Arena } from "../runtime/memory.ts";
import type { Program, Task } from "../runtime/program.ts";
import type { Space } from "../space.ts";

/** Items that hold energy, such as the elements' fields or the poles of one material. */
export interface EnergyStore {
  count: number;
  /** `measure` is an `EnergyJob`, whose energies receive those of the items. */
  energyTask(measure: number, arena: Arena): Task;
}

/** Measures ½ ∫ ε|E|² + μ|H|² of states, with what their terms hold. */
export class EnergyMeter {
  /** A program leaves `count` doubles at `energies`, the elements' first. Each is in units of `joules`. */
  readonly energies: number;
  readonly count: number;
  readonly joules: number;
  private readonly stores: EnergyStore[];
  private readonly massRoot: number;
  private readonly programs = new Map<number, Program>();

  constructor(
    private readonly space: Space,
    others: EnergyStore[] = [],
  ) {
    const { count, runtime, size } = space;
    const fields: EnergyStore = {
      count,
      energyTask: (job) => ({ kernel: "energy", job, count, grain: 2000 / size }),
    };
    this.stores = [fields, ...others];
    this.count = this.stores.reduce((sum, store) => sum + store.count, 0);
    this.joules = EPS0 * space.length ** 3;
    this.massRoot = runtime.arena.doubles(massRoot(space.order));
    this.energies = runtime.arena.allocate(8 * this.count);
  }

  /** In joules, on all ranks. Each rank's sum is in the order of its slots, whatever the threads. */
  measure(state: number): number {
    const { runtime, part } = this.space;
    runtime.run(this.program(state));
    return total(part.ranks, this.joules * runtime.kernels.sumEnergies(this.energies, this.count));
  }

  /** Of all ranks' elements, that with most of the energy last measured, or one that was not finite. */
  fullestElement(): number {
    const { runtime, count, elementAt, part } = this.space;
    const energies = runtime.memory.doubles(this.energies, count);
    const slot = fullest(energies);
    const rank = fullest(fromEach(part.ranks, energies[slot]));
    return fromEach(part.ranks, elementAt[slot])[rank];
  }

  program(state: number): Program {
    if (!this.programs.has(state)) {
      const { runtime, pointer: space } = this.space;
      let energies = this.energies;
      const tasks = this.stores.map((store) => {
        const job = { space, state, massRoot: this.massRoot, energies };
        energies += 8 * store.count;
        return store.energyTask(runtime.arena.record("EnergyJob", job), runtime.arena);
      });
      this.programs.set(state, runtime.program(tasks));
    }
    return this.programs.get(state)!;
  }
}

function fullest(energies: Float64Array): number {
  const lost = energies.findIndex((energy) => !Number.isFinite(energy));
  if (lost >= 0) return lost;
  return energies.reduce((best, energy, i) => (energy > energies[best] ? i : best), 0);
}
