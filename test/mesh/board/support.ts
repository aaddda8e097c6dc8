import { planCase } from "../../../src/case/plan.ts";
import { describeMesh } from "../../../src/mesh/describe.ts";
import { nodeFiles } from "../../../src/node/case-file.ts";

export const bytes = (text: string) => new TextEncoder().encode(text);

/** A Gerber file in millimetres, whose coordinates count in hundredths. */
export const gerber = (body: string) => `%FSLAX42Y42*%\n%MOMM*%\n${body}\nM02*\n`;

/** A board of 1 mm with a ground, and little air, so that it meshes quickly. */
export function microstrip(top: object, board: object = {}, rest: object = {}) {
  const layers = [
    { type: "copper", name: "top", ...top },
    { type: "dielectric", name: "core", thickness: 1 },
    { type: "copper", name: "ground" },
  ];
  return {
    mesh: {
      unit: "mm",
      board: {
        layers,
        outline: { min: [-10, -10], max: [10, 10] },
        air: 3,
        frequency: 3e9,
        ...board,
      },
    },
    materials: [{ region: "core", epsilon: 2 }],
    time: { end: 1e-9 },
    ...rest,
  };
}

/** The plan, with each surface's area and each region's volume by its name. */
export async function measured(options) {
  const plan = await planCase(options, nodeFiles);
  const { regions, surfaces, quality, outside, warnings } = describeMesh(plan.mesh);
  const sizes = [
    ...regions.map(({ name, volume }) => [name, volume]),
    ...surfaces.map(({ name, area }) => [name, area]),
  ];
  return { plan, size: Object.fromEntries(sizes), quality, outside, warnings };
}
