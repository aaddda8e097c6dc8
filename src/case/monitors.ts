/** The monitors of a case. A new kind needs an entry in `monitorSchema` and one in `create`. */
import * as z from "zod/mini";
import { atKey, underKey } from "../base/errors.ts";
import { selectElements } from "../mesh/groups.ts";
import { energyMonitor, errorMonitor } from "../monitors/norms.ts";
import { overviewMonitor } from "../monitors/overview.ts";
import { probeMonitor } from "../monitors/probe.ts";
import { lineMonitor, planeMonitor } from "../monitors/samples.ts";
import { snapshotMonitor } from "../monitors/snapshot.ts";
import { spectrumMonitor, spectrumPlaneMonitor } from "../monitors/spectra/points.ts";
import { fluxMonitor, transmissionMonitor } from "../monitors/spectra/power.ts";
import { resonanceMonitor } from "../monitors/spectra/resonances.ts";
import { crossSectionMonitor, farFieldMonitor } from "../monitors/spectra/scattering.ts";
import type { Monitor } from "../solver/monitor.ts";
import type { Solution } from "../solver/solution.ts";
import { contentKeys, nameKey, optional, planeKeys, timingKeys } from "./monitors/keys.ts";
import { assignNames } from "./monitors/names.ts";
import { spectralSchemas } from "./monitors/spectra.ts";
import { count, described, selector, vector } from "./values.ts";

const common = { ...nameKey, ...timingKeys };

export const monitorSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: described("The fields at a point over time, as CSV.", z.literal("probe")),
    at: described("The point, in metres.", vector),
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The fields along a line, as CSV.", z.literal("line")),
    from: described("Its first point, in metres.", vector),
    to: described("Its last point, in metres.", vector),
    points: optional("How many points (201).", count),
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The fields on a grid in a plane, as CSV.", z.literal("plane")),
    ...planeKeys,
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The fields in every element, for ParaView.", z.literal("snapshot")),
    region: optional("Only these regions, by name or tag.", selector),
    precision: optional("Of the fields in the files (double).", z.enum(["single", "double"])),
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The energy in the fields over time, as CSV.", z.literal("energy")),
    ...common,
  }),
  z.strictObject({
    type: described("The L² errors and the energy over time, as CSV.", z.literal("errors")),
    ...common,
  }),
  ...spectralSchemas,
]);

export type MonitorSpec = z.output<typeof monitorSchema>;

/** The monitors that were asked for, and last the one that writes every run's report. */
export function createMonitors(specs: readonly MonitorSpec[], solution: Solution): Monitor[] {
  const monitors = assignNames(specs).map((name, index) => {
    const settings = { ...specs[index], name };
    return underKey(["monitors", index], () =>
      Object.assign(create(settings, solution), { settings }),
    );
  });
  return [...monitors, overviewMonitor(solution)];
}

/** The keys of its input errors count from the monitor. */
function create(spec: MonitorSpec & { name: string }, solution: Solution): Monitor {
  switch (spec.type) {
    case "probe":
      return probeMonitor(solution, spec);
    case "line":
      return lineMonitor(solution, spec);
    case "plane":
      return planeMonitor(solution, spec);
    case "snapshot": {
      const { region } = spec;
      if (region === undefined) return snapshotMonitor(solution, spec);
      const elements = atKey(["region"], () => selectElements(solution.problem.mesh, region));
      return snapshotMonitor(solution, { ...spec, elements });
    }
    case "energy":
      return energyMonitor(solution, spec);
    case "errors":
      return errorMonitor(solution, spec);
    case "spectrum":
      return spectrumMonitor(solution, spec);
    case "spectrum-plane":
      return spectrumPlaneMonitor(solution, spec);
    case "flux":
      return fluxMonitor(solution, spec);
    case "transmission":
      return transmissionMonitor(solution, spec);
    case "cross-section":
      return crossSectionMonitor(solution, spec);
    case "far-field":
      return farFieldMonitor(solution, spec);
    case "resonances":
      return resonanceMonitor(solution, spec);
  }
}
