/** The conditions that are checked before a run. A new one is a function and a line here. */
import { checkAnisotropy } from "../keys/anisotropy.ts";
import { boundaryWarnings } from "../keys/boundaries.ts";
import { missingUnits } from "./bare-numbers.ts";
import type { Check, Subject } from "./check.ts";
import { nearDipole } from "./dipoles.ts";
import { absoluteConstants, fastPoles, inexactCavityMode, unresolvedSkin } from "./media.ts";
import { coarseMesh, unusedNames } from "./mesh.ts";
import { checkWaves } from "./plane-waves.ts";
import { belowCutoff, bodiesInPml, inletInPml, pointsInPml, thinPml } from "./pml.ts";
import { pointsOnSheets } from "./points.ts";
import { looseGaps, poorConductors, portsInPml, unsuitedGuides } from "./ports.ts";
import { beyondFloats } from "./precision.ts";

const CHECKS: Check[] = [
  missingUnits,
  checkWaves,
  ({ settings, problem }) => boundaryWarnings(settings.boundaries, problem.mesh),
  unusedNames,
  pointsInPml,
  bodiesInPml,
  inletInPml,
  belowCutoff,
  thinPml,
  nearDipole,
  pointsOnSheets,
  unsuitedGuides,
  looseGaps,
  portsInPml,
  poorConductors,
  absoluteConstants,
  ({ problem }) => checkAnisotropy(problem),
  ({ problem }) => problem.materials.flatMap(({ fit }) => fit?.warnings ?? []),
  fastPoles,
  unresolvedSkin,
  inexactCavityMode,
  coarseMesh,
  beyondFloats,
];

export function warningsOf(subject: Subject): string[] {
  return CHECKS.flatMap((check) => check(subject));
}
