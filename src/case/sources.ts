/** From a case's `sources` to those of its run. */
import { type Derived, keep } from "../base/derived.ts";
import type { Domain, Problem } from "../physics/problem.ts";
import type { Files } from "./files.ts";
import { inObliqueCell } from "./keys/oblique.ts";
import { resolveSources } from "./keys/sources.ts";
import { delayed, lagOfCell, lagToMeetMesh, missesRun } from "./keys/timing.ts";
import type { Case } from "./schema.ts";

/** Without `derived` they are a draft, which serves only to find their band. */
export function sourcesOfRun(
  settings: Case,
  domain: Domain,
  files: Files,
  derived?: Derived,
): Pick<Problem, "sources" | "slowness"> {
  // A run that was stored without a version goes on with its waves timed from the coordinates' origin.
  const version = keep(derived, "sources.version", () => (derived?.layout ? 1 : 2));
  const cell = inObliqueCell(domain, resolveSources(settings.sources, domain, files));
  if (version === 1) return cell;

  const { slowness } = cell;
  const { initial, exact, time } = settings;
  const lag = keep(derived, "sources.lag", () => {
    const isFree =
      initial === "zero" &&
      !exact &&
      settings.sources.every((spec) => spec.type === "plane-wave" && !spec.origin);
    if (isFree && cell.sources.some((source) => missesRun(domain, source, time.end ?? Infinity)))
      return lagToMeetMesh(domain, cell.sources);
    return slowness ? lagOfCell(cell.sources, slowness) : 0;
  });
  return { sources: delayed(cell.sources, lag), slowness };
}
