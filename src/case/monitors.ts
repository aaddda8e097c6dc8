/** The monitors of a case. A new type is a `monitorKind` and a line in `KINDS`. */
import * as z from "zod/mini";
import { underKey } from "../base/errors.ts";
import { overviewMonitor } from "../monitors/overview.ts";
import type { Monitor } from "../solver/monitor.ts";
import type { Solution } from "../solver/solution.ts";
import { errorMap } from "./monitors/error-map.ts";
import { emitter } from "./monitors/emitter.ts";
import { assignNames } from "./monitors/names.ts";
import { sParameters } from "./monitors/ports.ts";
import * as spectra from "./monitors/spectra.ts";
import * as timeDomain from "./monitors/time-domain.ts";

const KINDS = [
  timeDomain.probe,
  timeDomain.line,
  timeDomain.plane,
  timeDomain.snapshot,
  timeDomain.energy,
  timeDomain.errors,
  errorMap,
  spectra.spectrum,
  spectra.spectrumPlane,
  spectra.flux,
  spectra.transmission,
  spectra.crossSection,
  spectra.farField,
  spectra.resonances,
  sParameters,
  emitter,
];

const [first, ...others] = KINDS.map(({ schema }) => schema);

export const monitorSchema = z.discriminatedUnion("type", [first, ...others]);

export type MonitorSpec = z.output<typeof monitorSchema>;

/** Those of the case, and then the report's own. */
export function createMonitors(specs: readonly MonitorSpec[], solution: Solution): Monitor[] {
  const monitors = assignNames(specs).map((name, index) => {
    const settings = { ...specs[index], name };
    const { create } = KINDS.find(({ type }) => type === settings.type)!;
    // The type checker cannot see that these settings came from this kind's own schema.
    const monitor = underKey(["monitors", index], () => create(solution, settings as never));
    return Object.assign(monitor, { settings });
  });
  return [...monitors, overviewMonitor(solution, specs)];
}
