/** What is known of a CAD model without Gmsh. */
import type { Mesh } from "../mesh.ts";

/** What a case adds to a CAD model. Lengths are in millimetres, in which Gmsh gives STEP and IGES. */
export interface CadOptions {
  /** Solids, by name or number, that become holes with a surface round each. */
  metal?: readonly (string | number)[];
  /** The margin of a box of air round the model, or the least that its size calls for. */
  air?: number | { least: number };
  /** The longest edge of an element in a solid, by its name or number, or in the air. */
  size?(solid?: string): number;
}

/** The surface round a solid that is `metal`. */
export function metalSurface(solid: string | number): string {
  return typeof solid === "number" ? `solid ${solid}` : solid;
}

/** Whether files of this kind say what their unit of length is. */
export function declaresUnit(file: string): boolean {
  return /\.(step|stp|iges|igs)$/i.test(file);
}

const STEP_PREFIXES: Record<string, string> = {
  $: "m",
  ".CENTI.": "cm",
  ".MILLI.": "mm",
  ".MICRO.": "um",
  ".NANO.": "nm",
};

/** By the units flag, the 14th parameter of an IGES file's global section. */
const IGES_UNITS: Record<string, string> = {
  1: "inch",
  2: "mm",
  6: "m",
  8: "mil",
  9: "um",
  10: "cm",
};

/** The unit that a STEP or IGES model was drawn in, if a mesh can have it. */
export function declaredUnit(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder("latin1").decode(bytes);
  if (!text.includes("ISO-10303-21")) return IGES_UNITS[igesGlobals(text)[13]?.trim()];
  // An inch is defined through an SI unit, so the file then has both.
  const inch = /CONVERSION_BASED_UNIT\s*\(\s*'(inch|mil)(es)?'/i.exec(text);
  const prefix = /SI_UNIT\s*\(\s*([$.A-Z]+)\s*,\s*\.METRE\./.exec(text);
  return inch?.[1].toLowerCase() ?? STEP_PREFIXES[prefix?.[1] ?? ""];
}

/** Text is written as its length, an H and its letters, which may be commas. */
function igesGlobals(text: string): string[] {
  let rest = Array.from(text.matchAll(/^(.{72})G[ \d]{7}/gm), ([, line]) => line).join("");
  const parameters: string[] = [];
  while (rest) {
    const [prefix = "", letters = 0] = /^ *(\d+)H/.exec(rest) ?? [];
    const end = `${rest},`.indexOf(",", prefix.length + Number(letters));
    if (end < 0) break;
    parameters.push(rest.slice(0, end));
    rest = rest.slice(end + 1);
  }
  return parameters;
}

/** The mesh with all of its coordinates multiplied by `factor`. */
export function scaled(mesh: Mesh, factor: number): Mesh {
  if (factor === 1) return mesh;
  const { vertices, curved } = mesh;
  const times = (x: number): number => x * factor;
  return {
    ...mesh,
    vertices: vertices.map(times),
    curved: curved && { ...curved, nodes: curved.nodes.map(times) },
  };
}
