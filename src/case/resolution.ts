/** Whether the mesh is fine enough for the waves in it. */
import { elementVolume } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { C0 } from "../physics/constants.ts";
import { permittivity } from "../physics/material.ts";
import type { Problem } from "../physics/problem.ts";

/** For each order, the elements per wavelength below which a wave is mostly lost within a few. */
const FEWEST_PER_WAVELENGTH = [20, 4, 2, 1.4, 1, 0.8, 0.7];

/** The side of the cube that six such elements would fill, in the mesh's unit. */
export function elementSize(mesh: Mesh, element: number): number {
  return Math.cbrt(6 * elementVolume(mesh, element));
}

/** The least number of elements along a wavelength of the local material. */
export function elementsPerWavelength(problem: Problem, frequency: number): number {
  const { mesh, metresPerUnit, materials, materialOf } = problem;
  const indices = materials.map((material) =>
    Math.sqrt(material.mu * Math.max(material.epsilon, permittivity(material, frequency)[0] || 0)),
  );
  const longest = materialOf.reduce(
    (most, material, element) => Math.max(most, indices[material] * elementSize(mesh, element)),
    0,
  );
  return C0 / frequency / (longest * metresPerUnit);
}

export function coarsenessWarnings(
  order: number,
  frequency: number,
  perWavelength: number,
): string[] {
  const needed = FEWEST_PER_WAVELENGTH[order];
  if (perWavelength >= needed) return [];
  const enough = FEWEST_PER_WAVELENGTH.findIndex((fewest) => perWavelength >= fewest);
  return [
    `The mesh is too coarse for the source: at ${frequency.toExponential(2)} Hz it has ` +
      `${perWavelength.toPrecision(2)} elements per wavelength, and order ${order} needs ${needed} or more. ` +
      `Refine the mesh, or ${enough < 0 ? "check its unit" : `raise the order to ${enough} or more`}.`,
  ];
}
