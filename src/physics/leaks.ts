/** What gets through metal in the model, though it would not in truth. It limits the shielding that a run can show. */
import { elementVolume, faceArea } from "../mesh/geometry.ts";
import { OUTSIDE } from "../mesh/mesh.ts";
import { skinDepth } from "./conductor.ts";
import { EPS0, Z0 } from "./constants.ts";
import { Condition, type Problem } from "./problem.ts";
import { networksOf } from "./sheet-equations.ts";
import { isMetal } from "./sheets.ts";
import { impedanceOf } from "./skin-effect.ts";

export interface Leak {
  /** A field under this share of the incident one may be off by a tenth or more, at a frequency in Hz. */
  share(frequency: number): number;
  /** What leaks, as the subject of a sentence, and the sentence that gives the cure. */
  cause: string;
  cure: string;
}

/** A result is off by at most a tenth if it is this many times the leak. */
const MARGIN = 10;

/** The most that an element passes of a field whose skin it does not resolve. A sixth of it was measured at order 3. */
const UNRESOLVED = 0.1;

export function leaksOf(problem: Problem): Leak[] {
  return [...sheetLeaks(problem), ...bulkLeaks(problem)];
}

/**
 * What passes a sheet is 2 (Z_even − Z_odd)/Z₀. Both impedances are fitted, so their difference is no
 * better than the sum of their errors.
 */
function sheetLeaks(problem: Problem): Leak[] {
  return (problem.sheets ?? []).flatMap((sheet): Leak[] => {
    const { faces, load } = sheet;
    if (!isMetal(load) || problem.conditions[faces[0]] !== Condition.interior) return [];
    const networks = networksOf(problem, sheet, load);
    const error = (f: number): number =>
      networks.reduce(
        (sum, network) => sum + network.error * Math.hypot(...impedanceOf(network, f)),
        0,
      );
    return [
      {
        share: (f) => (MARGIN * 2 * error(f)) / Z0,
        cause: "the fit of a conductor's impedance lets through",
        cure: "Take what passes the metal itself from its closed form, and make it pec to find what passes its openings.",
      },
    ];
  });
}

/** A conductor's two surfaces pass 4 R_s/Z₀, and elements that are too deep for its skin damp that too little. */
function bulkLeaks({ mesh, metresPerUnit, order, materials, materialOf }: Problem): Leak[] {
  if (!materials.some(({ conductivity }) => conductivity)) return [];
  const surfaces = materials.map(() => ({ volume: 0, area: 0 }));
  mesh.neighbours.forEach((other, face) => {
    const index = materialOf[face >> 2];
    if (!materials[index].conductivity || other === OUTSIDE || materialOf[other >> 2] === index)
      return;
    surfaces[index].volume += elementVolume(mesh, face >> 2);
    surfaces[index].area += faceArea(mesh, face);
  });
  return materials.flatMap((material, index): Leak[] => {
    const { conductivity = 0, epsilon } = material;
    const { volume, area } = surfaces[index];
    if (area === 0) return [];
    const depth = (3 * volume * metresPerUnit) / area;
    const share = (f: number): number => {
      const skin = skinDepth(material, f);
      // About one coefficient to a skin depth resolves the decay.
      const passed = ((order + 1) * skin) / depth;
      const isGood = conductivity > 2 * Math.PI * f * EPS0 * epsilon;
      return passed < 1 && isGood
        ? (4 * Math.min(passed, UNRESOLVED)) / (conductivity * skin * Z0)
        : 0;
    };
    return [
      {
        share,
        cause: `leaks through the material of ${Number(conductivity.toPrecision(3))} S/m, whose elements are too deep for its skin`,
        cure: `Give it elements under ${order + 1} skin depths deep, or make it a sheet of "type: conductor" with a "thickness".`,
      },
    ];
  });
}
