/** Scattering by a thin conducting disc, whose rim follows no axis, against Bouwkamp's series. */
import { C0 } from "../../../src/physics/constants.ts";
import { discCrossSection } from "../../closed-forms/strips.ts";
import { largestRelativeGap, simulate, type Study } from "../study.ts";

const KA = [0.4, 0.5];

/** A regular polygon with the area of the unit circle stands for it. */
const SIDES = 16;
const RADIUS = Math.sqrt((2 * Math.PI) / (SIDES * Math.sin((2 * Math.PI) / SIDES)));

export const study: Study = async () => {
  const points = Array.from({ length: SIDES }, (_, i): [number, number] => {
    const angle = (2 * Math.PI * i) / SIDES;
    return [RADIUS * Math.cos(angle), RADIUS * Math.sin(angle)];
  });
  const { table } = await simulate({
    mesh: {
      box: {
        min: [-3, -3, -2],
        max: [3, 3, 2],
        cells: [6, 6, 4],
        surfaces: [
          { name: "disc", points, at: 0 },
          { name: "around", min: [-2, -2, -1], max: [2, 2, 1] },
        ],
        pml: { cells: 2, thickness: 3 },
      },
    },
    precision: "single",
    boundaries: [{ type: "pec", surface: "disc" }],
    sources: [
      {
        type: "plane-wave",
        surface: "around",
        direction: "z",
        polarization: "x",
        signal: { type: "modulated", frequency: 3e7, bandwidth: 8e7 },
      },
    ],
    time: { end: 250e-9 },
    monitors: [
      {
        type: "cross-section",
        name: "sections",
        surface: "around",
        frequencies: KA.map((ka) => (ka * C0) / (2 * Math.PI)),
      },
    ],
  });
  const exact = KA.map((ka) => Math.PI * discCrossSection(ka));
  const gap = largestRelativeGap(table("sections").scattering, exact);
  return [
    { what: "A disc's scattering cross-section", value: gap, unit: "%" },
    // The cross-section goes like the sixth power of the radius, which is what sets a printed shape's frequencies.
    { what: "The radius that it stands for", value: gap / 6, atMost: 0.01, unit: "%" },
  ];
};
