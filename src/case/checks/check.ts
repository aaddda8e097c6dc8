/** What the checks of a case share. */
import { faceCentroid } from "../../mesh/geometry.ts";
import type { ConnectedMesh } from "../../mesh/mesh.ts";
import type { Problem } from "../../physics/problem.ts";
import type { Resolution } from "../resolution.ts";
import type { Case, CaseOptions } from "../schema.ts";
import type { Spectrum } from "../spectrum.ts";

/** A case that is ready to run. */
export interface Subject {
  /** As it was written. */
  options: CaseOptions;
  settings: Case;
  problem: Problem;
  spectrum: Spectrum;
  band?: Resolution;
}

/** Tests a condition that results depend on. Each warning names the fault and its cure. */
export type Check = (subject: Subject) => string[];

/** A frequency, for a message. */
export function hertz(frequency: number): string {
  return `${frequency.toExponential(2)} Hz`;
}

/** Whether a face is part of the mesh's bounding box. */
export function liesOnBounds(mesh: ConnectedMesh, face: number): boolean {
  const { min, max } = mesh.bounds;
  return faceCentroid(mesh, face).some(
    (x, axis) => Math.min(x - min[axis], max[axis] - x) < 1e-6 * (max[axis] - min[axis]),
  );
}

export { sheetFaces } from "../../physics/sheets.ts";
