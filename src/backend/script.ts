import { VERSION } from "../base/version.ts";
import type { Field } from "../physics/field.ts";
import { TraceReader } from "./fourier/traces.ts";
import { LAYOUTS } from "./generated/bindings.ts";
import { KERNELS_HASH } from "./generated/hash.ts";
import { postprocessTables } from "./postprocess/tables.ts";
import type { Arena, RecordValues } from "./runtime/memory.ts";
import { type Program, SCRATCH_BYTES, TASK_WORDS } from "./runtime/program.ts";
import { ErrorMeter } from "./sampling/errors.ts";
import type { Sites } from "./sampling/readings.ts";
import { Sampler } from "./sampling/sampler.ts";
import type { Stepper } from "./stepper.ts";

/** The release, the records' layouts and the kernels: a memory image runs only where all three match. */
export function buildIdentity(): string {
  return [VERSION, JSON.stringify(LAYOUTS), KERNELS_HASH].join();
}

/** A copy of the memory from `start` on, with the `Script` record at `script`. */
export interface Image {
  start: number;
  bytes: Uint8Array;
  script: number;
}

type Series = Omit<RecordValues<"Series">, "next">;

/** Whether a series is written at a step. */
export type Due = (moment: { excitation: number; step: number; isLast: boolean }) => boolean;

/** What ends an excitation early: see assembly/decay.ts. */
type Decay = Omit<RecordValues<"Decay">, "timeStep">;

/** Writes what assembly/wasi/script.ts lays out. Series are numbered in the order of the calls. */
export class ScriptWriter {
  private readonly series: Series[] = [];
  private readonly dues: Due[] = [];

  /** The stepper is at step 0. */
  constructor(
    private readonly stepper: Stepper,
    private readonly steps: number,
  ) {}

  addNumbers(values: ArrayLike<number>, due: Due): void {
    this.add(due, { values: this.arena.doubles(values), bytes: 8 * values.length });
  }

  addEnergy(due: Due): void {
    this.add(due, {});
  }

  addSamples(sites: Sites, postprocess: boolean, due: Due, keepsFactors = true): void {
    const sampler = new Sampler(this.stepper.space, this.arena, sites, postprocess);
    this.add(due, this.sampling(keepsFactors ? sampler.keepFactors() : sampler));
  }

  addTraces(faces: Uint32Array, due: Due): void {
    const { space } = this.stepper;
    const { job, count, traces } = new TraceReader(space, faces).parts;
    this.add(due, {
      values: traces.start,
      bytes: traces.bytes,
      tasks: this.calls(
        space.runtime.program([{ kernel: "upwindTraces", job, count, grain: count }]),
      ),
      stateAt: job + LAYOUTS.UpwindJob.fields.state.offset,
    });
  }

  /** Samples at the same `nodes` of each element, whose corners are taken in the solver's order. */
  addField(nodes: number[][], postprocess: boolean, due: Due): void {
    const { space } = this.stepper;
    const corners = [...space.corners.subarray(0, 4)];
    const sites = {
      elements: new Int32Array(nodes.length),
      barycentric: Float64Array.from(
        nodes.flatMap((lambda) => lambda.map((_, corner) => lambda[corners.indexOf(corner)])),
      ),
    };
    const sampler = new Sampler(space, this.arena, sites, postprocess);
    const list = sampler.parts.job + LAYOUTS.SampleJob.fields.slots.offset;
    this.add(due, {
      ...this.sampling(sampler),
      slotAt: space.runtime.memory.u32[list / 4],
      slots: this.arena.integers(space.slotOf),
      slotCount: space.count,
    });
  }

  /**
   * The squared errors of each element at `time`, as two series: inside the exact field's support and
   * outside. Gives their sizes, or nothing if that field calls the user's program.
   */
  addErrors(exact: Field, time: number, due: Due): number[] {
    const { space } = this.stepper;
    const meter = new ErrorMeter(space, exact, 1);
    const { state } = LAYOUTS.ErrorJob.fields;
    return [true, false].flatMap((inside) => {
      const parts = meter.parts(time, inside);
      const isInside = (slot: number): boolean => exact.support?.[space.elementAt[slot]] !== 0;
      const slots = space.slotsOf().filter((slot) => isInside(slot) === inside);
      if (!parts || slots.length === 0) return [];
      const { job, slotAt, tasks, squares } = parts;
      this.add(due, {
        values: squares.start,
        bytes: squares.bytes,
        tasks: this.calls(space.runtime.program(tasks)),
        stateAt: job + state.offset,
        slotAt,
        slots: this.arena.integers(slots),
        slotCount: slots.length,
      });
      return (slots.length * squares.bytes) / 8;
    });
  }

  /**
   * `heading` is what the results begin with, and `guard` a `Guard`. It gives the image for an excitation
   * at whose start the stepper stands. The image's bytes are a view.
   */
  finish(
    heading: Uint8Array,
    guard: number,
    excitations: number,
    decay?: Decay,
  ): (excitation: number) => Image {
    const { arena, stepper } = this;
    const { space } = stepper;
    const { energies, count: energyCount, joules } = stepper.operator.energy;
    const { memory, scratch } = space.runtime;
    const text = arena.allocate(heading.length);
    memory.u8.set(heading, text);
    const script = arena.record("Script", {
      clock: stepper.clock.pointer,
      steps: this.steps,
      hasNext: 0,
      decay: decay ? arena.record("Decay", { ...decay, timeStep: stepper.timeStep }) : 0,
      width: space.packing.width,
      first: this.phases(),
      guard,
      energies,
      energyCount,
      joules,
      forcingScale: stepper.forcing.scale,
      stateBytes: space.stateBytes,
      series: this.series.reduceRight((next, one) => arena.record("Series", { ...one, next }), 0),
      heading: text,
      headingBytes: heading.length,
      space: space.pointer,
      tables: postprocessTables(space),
      elements: space.count,
    });
    // The scratch is the first block. The command keeps its own data there.
    const start = scratch + SCRATCH_BYTES;
    return (excitation) => {
      memory.write("Script", script, { hasNext: Number(excitation < excitations - 1) });
      this.series.forEach(({ due }, index) => this.writeDue(due, this.dues[index], excitation));
      return { start, bytes: memory.u8.subarray(start, memory.top), script };
    };
  }

  private get arena(): Arena {
    return this.stepper.space.runtime.arena;
  }

  private add(isDue: Due, parts: Partial<Series>): void {
    const due = this.arena.allocate(this.steps / 4 + 1);
    this.dues.push(isDue);
    const plain = { values: 0, bytes: 0, tasks: 0, stateAt: 0, slots: 0, slotCount: 1, slotAt: 0 };
    this.series.push({ ...plain, ...parts, due });
  }

  /** `Series.due`. */
  private writeDue(due: number, isDue: Due, excitation: number): void {
    const bits = this.arena.memory.u8.subarray(due, due + (this.steps >> 2) + 1).fill(0);
    for (let step = 0; step <= this.steps; step++) {
      const [within, last] = [false, true].map((isLast) =>
        Number(isDue({ excitation, step, isLast })),
      );
      bits[step >> 2] |= (within | (last << 1)) << (2 * (step & 3));
    }
  }

  private sampling({ parts: { job, program, samples } }: Sampler): Partial<Series> {
    return {
      values: samples.start,
      bytes: samples.bytes,
      tasks: this.calls(program),
      stateAt: job + LAYOUTS.SampleJob.fields.state.offset,
    };
  }

  /** The stepper's phases, each with the one that follows it. Gives the first. */
  private phases(): number {
    const { arena, stepper } = this;
    const { runtime } = stepper.space;
    const { energy } = stepper.operator;
    const records = stepper.phases.map(({ state, spare, program }) =>
      arena.record("Phase", {
        state,
        spare,
        step: this.calls(program),
        energy: this.calls(energy.program(state)),
        change: this.calls(runtime.program(stepper.change(state, spare, arena))),
        energyOfChange: this.calls(energy.program(spare)),
        forcing: this.calls(stepper.forcing.programOn(spare)),
        next: 0,
      }),
    );
    records.forEach((record, step) =>
      runtime.memory.write("Phase", record, { next: records[stepper.phaseOf(step + 1)] }),
    );
    return records[0];
  }

  private calls({ table }: Program): number {
    let next = 0;
    for (let at = table.length - TASK_WORDS; at >= 0; at -= TASK_WORDS) {
      const [kernel, job, first, count] = table.subarray(at);
      next = this.arena.record("Call", { kernel, job, first, last: first + count, next });
    }
    return next;
  }
}
