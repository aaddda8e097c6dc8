import { InputError } from "../base/errors.ts";
import { formatVector, scale, type Vec3 } from "../base/vector.ts";
import type { Bounds } from "../mesh/mesh.ts";
import type { Problem } from "../physics/problem.ts";
import type { Sites, Solution } from "./solution.ts";

type Scaled = Pick<Problem, "mesh" | "metresPerUnit">;

export function boundsInMetres({ mesh, metresPerUnit }: Scaled): Bounds {
  return { min: scale(mesh.bounds.min, metresPerUnit), max: scale(mesh.bounds.max, metresPerUnit) };
}

/** The error for `what`, which does not meet the mesh. */
export function outsideMesh(what: string, problem: Scaled): InputError {
  const { min, max } = boundsInMetres(problem);
  const unit = problem.metresPerUnit === 1 ? "" : " Positions are in metres, whatever its unit.";
  return new InputError(
    `${what} is outside the mesh, whose bounds are ${formatVector(min)} to ${formatVector(max)} m.${unit}`,
  );
}

/** The site of a point that must be in the mesh. */
export function locateInside(solution: Solution, point: Vec3): Sites {
  const sites = solution.locate(point);
  if (sites.elements[0] >= 0) return sites;
  throw outsideMesh(`The point ${formatVector(point)}`, solution.problem);
}
