import type { Probe, Simulation } from "../../src/index.ts";
import { AXES, FIELDS, pointsOf, type Slice, sliceOf, type View } from "../view.ts";
import type { Frame } from "./protocol.ts";

const VALUES_PER_SAMPLE = 12;

/** Finding points takes time, so a slice that has just moved gets a sketch first. */
const PIXELS = { sketch: 3000, full: 32_000 };

/** Reads the field on a slice, with probes that last as long as the slice stays put. */
export class Slicer {
  private where = "";
  private readonly probes = new Map<boolean, Probe>();

  constructor(private readonly simulation: Simulation) {}

  sketch(view: View): Frame {
    const { simulation } = this;
    const slice = sliceOf(simulation.bounds, view, PIXELS.sketch);
    const points = pointsOf(simulation.bounds, slice);
    return this.frame(view, slice, (postprocess) => simulation.sampleMany(points, { postprocess }));
  }

  read(view: View): Frame {
    const { simulation, probes } = this;
    const slice = sliceOf(simulation.bounds, view, PIXELS.full);
    const where = JSON.stringify(slice);
    if (where !== this.where) {
      for (const probe of probes.values()) probe.dispose();
      probes.clear();
      this.where = where;
    }
    return this.frame(view, slice, (postprocess) => {
      if (!probes.has(postprocess)) {
        const points = pointsOf(simulation.bounds, slice);
        probes.set(postprocess, simulation.probe(points, { postprocess }));
      }
      return probes.get(postprocess)!.read();
    });
  }

  private frame(view: View, slice: Slice, sample: (postprocess: boolean) => Float64Array): Frame {
    const shown = sample(view.solution !== "raw");
    const base = view.solution === "difference" ? sample(false) : undefined;
    return { view, slice, values: pick(view, shown, base), progress: this.simulation.progress };
  }
}

/** One number for each sample of `shown` less `base`. */
function pick({ field, component }: View, shown: Float64Array, base?: Float64Array): Float32Array {
  const values = new Float32Array(shown.length / VALUES_PER_SAMPLE);
  const part = (at: number): number => shown[at] - (base ? base[at] : 0);
  const axis = component === "size" ? undefined : AXES.indexOf(component);
  let at = 3 * Object.keys(FIELDS).indexOf(field);
  for (let i = 0; i < values.length; i++, at += VALUES_PER_SAMPLE) {
    values[i] =
      axis === undefined
        ? Math.sqrt(part(at) ** 2 + part(at + 1) ** 2 + part(at + 2) ** 2)
        : part(at + axis);
  }
  return values;
}
