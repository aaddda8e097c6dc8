import { Z0 } from "../../physics/constants.ts";
import { LAYOUTS } from "../generated/bindings.ts";
import { postprocessTables } from "../postprocess/tables.ts";
import { postprocessGrain } from "../postprocess/whole-mesh.ts";
import { Arena, type Extent } from "../runtime/memory.ts";
import type { Program } from "../runtime/program.ts";
import type { Space } from "../space.ts";
import { type Sites, VALUES_PER_SAMPLE } from "./readings.ts";

/** How many points `sampleOnce` has in the kernels' memory at a time. */
const BATCH = 2 ** 15;

/** A sampler whose factors would take more bytes than this makes them anew at each read. */
const FACTOR_LIMIT = 2 ** 28;

/** Fewer grains of work than this are done sooner than other threads wake up. */
const SHARED_FROM = 8;

/** Points that are prepared for sampling. */
export class Sampler {
  private readonly job: number;
  private readonly groups: number;
  private readonly grain: number;
  private readonly program: Program;
  private readonly samples: number;
  private view: Float64Array = new Float64Array(0);

  /** `values` receives the samples. All else lives in `arena`. */
  constructor(
    private readonly space: Space,
    private readonly arena: Arena,
    sites: Sites,
    private readonly postprocess: boolean,
    private readonly values: Float64Array = new Float64Array(
      VALUES_PER_SAMPLE * sites.elements.length,
    ),
  ) {
    const { slots, corners, starts, runs } = groupByElement(space, sites.elements);
    this.groups = slots.length;
    // A point that another rank holds stays zero here, so that the sum over the ranks has them all.
    this.samples = arena.allocate(values.byteLength);
    const samples = space.runtime.memory.doubles(this.samples, values.length);
    for (let i = sites.elements.indexOf(-1); i >= 0; i = sites.elements.indexOf(-1, i + 1)) {
      samples.fill(NaN, VALUES_PER_SAMPLE * i, VALUES_PER_SAMPLE * (i + 1));
    }
    this.job = arena.record("SampleJob", {
      fieldUnit: [1, 1 / Z0],
      curlUnit: [1 / space.length, 1 / (Z0 * space.length)],
      space: space.pointer,
      state: 0,

      tables: postprocess ? postprocessTables(space) : 0,
      slots: arena.integers(slots),
      corners: arena.integers(corners),
      starts: arena.integers(starts),
      factors: 0,
      runs: arena.integers(runs),
      barycentric: arena.doubles(sites.barycentric),
      samples: this.samples,
    });
    const pointsPerGrain = 4000 / (space.size + 10);
    const rawGrain = (pointsPerGrain * slots.length) / Math.max(sites.elements.length, 1);
    this.grain = Math.min(rawGrain, postprocess ? postprocessGrain(space.order) : Infinity);
    const task = {
      kernel: "sample",
      job: this.job,
      count: this.groups,
      grain: this.grain,
    } as const;
    this.program = space.runtime.program([task]);
  }

  /** Factors the elements' matrices once, so that a postprocessed read only substitutes. */
  keepFactors(): this {
    const { runtime, order } = this.space;
    const { job, groups, grain } = this;
    const bytes = groups * runtime.kernels.factorBytes(order);
    if (!this.postprocess || bytes > FACTOR_LIMIT) return this;
    runtime.memory.write("SampleJob", job, { factors: this.arena.allocate(bytes) });
    runtime.run([{ kernel: "keepFactors", job, count: groups, grain }]);
    return this;
  }

  /** For a host that samples without this object. */
  get parts(): { job: number; program: Program; samples: Extent } {
    const { job, program, samples, values } = this;
    return { job, program, samples: { start: samples, bytes: values.byteLength } };
  }

  /** The samples of a state. It allocates nothing, and returns the same array each time. */
  read(state: number): Float64Array {
    const { runtime } = this.space;
    const { memory } = runtime;
    runtime.settle();
    memory.u32[(this.job + LAYOUTS.SampleJob.fields.state.offset) / 4] = state;
    if (this.groups >= SHARED_FROM * Math.max(this.grain, 2)) runtime.run(this.program);
    else runtime.kernels.sample(this.job, 0, this.groups, runtime.scratch);
    // A view is empty at first, and again once a memory that is not shared has grown.
    if (this.view.length !== this.values.length) {
      this.view = memory.doubles(this.samples, this.values.length);
    }
    this.values.set(this.view);
    this.space.part.ranks.sum(this.values);
    return this.values;
  }
}

/** A sampler with its factors, in memory of its own that `free` gives back. */
export function keptSampler(
  space: Space,
  sites: Sites,
  postprocess: boolean,
): { sampler: Sampler; free(): void } {
  const arena = new Arena(space.runtime.memory);
  try {
    const sampler = new Sampler(space, arena, sites, postprocess).keepFactors();
    return { sampler, free: () => arena.free() };
  } catch (error) {
    arena.free();
    throw error;
  }
}

/** The samples of a state at any number of sites, with a bounded amount of the kernels' memory. */
export function sampleOnce(
  space: Space,
  state: number,
  { elements, barycentric }: Sites,
  postprocess: boolean,
): Float64Array {
  const values = new Float64Array(VALUES_PER_SAMPLE * elements.length);
  for (let first = 0; first < elements.length; first += BATCH) {
    const last = first + BATCH;
    const sites = {
      elements: elements.subarray(first, last),
      barycentric: barycentric.subarray(4 * first, 4 * last),
    };
    const part = values.subarray(VALUES_PER_SAMPLE * first, VALUES_PER_SAMPLE * last);
    space.runtime.memory.scoped((arena) =>
      new Sampler(space, arena, sites, postprocess, part).read(state),
    );
  }
  return values;
}

/** Lists the points that the space holds by ascending slot: see `SampleJob`. */
function groupByElement(
  space: Space,
  elements: Int32Array,
): Record<"slots" | "corners" | "starts" | "runs", number[]> {
  const count = elements.length;
  const keys: number[] = [];
  const ends = new Int32Array(count);
  for (let first = 0, end = 0; first < count; first = ends[first] = end) {
    const element = elements[first];
    while (elements[end] === element) end++;
    if (space.slotOf[element] >= 0) keys.push(space.slotOf[element] * count + first);
  }
  const [slots, corners, starts, runs]: number[][] = [[], [], [], []];
  for (const key of Float64Array.from(keys).sort()) {
    const first = key % count;
    const slot = (key - first) / count;
    if (slot !== slots.at(-1)) {
      slots.push(slot);
      for (let i = 0; i < 4; i++) corners.push(space.corners[4 * elements[first] + i]);
      starts.push(runs.length);
    }
    runs.push(first, ends[first]);
  }
  starts.push(runs.length);
  return { slots, corners, starts, runs };
}
