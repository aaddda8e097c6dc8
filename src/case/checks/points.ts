/** The fields jump across a sheet, so a point on one has two values. */
import { formatVector, scale } from "../../base/vector.ts";
import { PointLocator } from "../../mesh/locate.ts";
import { OUTSIDE } from "../../mesh/mesh.ts";
import { Condition } from "../../physics/problem.ts";
import { sheetFaces } from "../../physics/sheets.ts";
import type { Subject } from "./check.ts";

/** The barycentric distance within which a point is on a face. */
const ON_FACE = 1e-6;

export function pointsOnSheets({ settings, problem }: Subject): string[] {
  const { mesh, metresPerUnit, conditions } = problem;
  const sheets = sheetFaces(problem);
  const isSheet = (face: number): boolean =>
    mesh.neighbours[face] !== OUTSIDE &&
    (conditions[face] !== Condition.interior || sheets.has(face));
  if (!conditions.some((_, face) => isSheet(face))) return [];
  const locator = new PointLocator(mesh);
  return settings.monitors.flatMap((monitor, index) => {
    if (monitor.type !== "probe" && monitor.type !== "spectrum") return [];
    const isOnSheet = locator
      .touching(scale(monitor.at, 1 / metresPerUnit))
      .some(({ element, barycentric }) =>
        barycentric.some((share, corner) => share < ON_FACE && isSheet(4 * element + corner)),
      );
    if (!isOnSheet) return [];
    return (
      `monitors[${index}], at ${formatVector(monitor.at)} m, lies on a sheet. H along it and E across it differ ` +
      "on its two sides, and either may be read. Move the point a little to one side."
    );
  });
}
