/** Finds the points of a plane's grid element by element, which is several times faster than point by point. */
import { add, cross, dot, norm, normalize, scale, subtract, vectorAt } from "../../base/vector.ts";
import { curvedIndex } from "../../mesh/element-map.ts";
import { barycentric } from "../../mesh/geometry.ts";
import { elementCount } from "../../mesh/mesh.ts";
import type { Sites, Solution } from "../../solver/solution.ts";
import type { Grid } from "../../output/grid.ts";
import { heightAbove } from "./outlines.ts";

/** How far outside an element a point still belongs to it, in barycentric coordinates and in the grid's steps. */
const SLACK = 1e-6;

/** For a picture: a plane that lies on an interface is read on the side of the mesh's middle. */
export function gridSites(solution: Solution, grid: Grid): Sites {
  const { mesh, metresPerUnit } = solution.problem;
  const { columns, rows } = grid;
  const inMetres = [grid.origin, scale(grid.u, 1 / (columns - 1)), scale(grid.v, 1 / (rows - 1))];
  const [origin, u, v] = inMetres.map((one) => scale(one, 1 / metresPerUnit));
  const normal = normalize(cross(u, v));
  const height = heightAbove(solution.problem, origin, normal);
  const upwards = scale(cross(normal, u), 1 / norm(cross(u, v)));
  const isAbove = new Uint8Array(mesh.vertices.length / 3);
  const rowOf = new Float64Array(isAbove.length).map((_, i) => {
    const vertex = vectorAt(mesh.vertices, i);
    isAbove[i] = Number(height(vertex) > 0);
    return dot(subtract(vertex, origin), upwards);
  });
  const elements = new Int32Array(columns * rows).fill(-1);
  const weights = new Float64Array(4 * elements.length);
  const start = new Float64Array(4);

  for (let element = 0; element < elementCount(mesh); element++) {
    let above = 0;
    let firstRow = Infinity;
    let lastRow = -Infinity;
    for (let at = 4 * element; at < 4 * element + 4; at++) above += isAbove[mesh.elements[at]];
    if (above % 4 === 0 || curvedIndex(mesh, element) >= 0) continue;
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      firstRow = Math.min(firstRow, Math.ceil(rowOf[mesh.elements[at]] - SLACK));
      lastRow = Math.max(lastRow, rowOf[mesh.elements[at]] + SLACK);
    }
    const first = barycentric(mesh, element, origin);
    const perColumn = barycentric(mesh, element, add(origin, u)).map((x, i) => x - first[i]);
    const perRow = barycentric(mesh, element, add(origin, v)).map((x, i) => x - first[i]);
    for (let row = Math.max(firstRow, 0); row <= lastRow && row < rows; row++) {
      // Each coordinate is linear along the row, and so is positive on one side of some column.
      let low = 0;
      let high = columns - 1;
      for (let i = 0; i < 4; i++) {
        start[i] = first[i] + row * perRow[i];
        const bound = -(start[i] + SLACK) / perColumn[i];
        if (perColumn[i] >= 0) low = bound > low ? bound : low;
        else high = bound < high ? bound : high;
      }
      for (let column = Math.ceil(low); column <= high; column++) {
        const site = row * columns + column;
        if (elements[site] >= 0) continue;
        elements[site] = element;
        weights[4 * site] = start[0] + column * perColumn[0];
        weights[4 * site + 1] = start[1] + column * perColumn[1];
        weights[4 * site + 2] = start[2] + column * perColumn[2];
        weights[4 * site + 3] = start[3] + column * perColumn[3];
      }
    }
  }

  // What is left lies outside the mesh, or in a curved element.
  for (let site = 0; mesh.curved && site < elements.length; site++) {
    if (elements[site] >= 0) continue;
    const [column, row] = [site % columns, Math.floor(site / columns)];
    const found = solution.locate(
      add(inMetres[0], add(scale(inMetres[1], column), scale(inMetres[2], row))),
    );
    elements[site] = found.elements[0];
    weights.set(found.barycentric, 4 * site);
  }
  return { elements, barycentric: weights };
}
