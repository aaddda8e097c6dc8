/** A grating of thin strips on four cells to the period, against its closed form. */
import type { CaseOptions } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { stripGrating } from "../../closed-forms/strips.ts";
import { largestRelativeGap, simulate, type Study } from "../study.ts";

/** The period is 1 m. */
const PERIODS_IN_WAVELENGTHS = [0.2, 0.35, 0.5];

/** The share of the power that is reflected with E across the strips, or transmitted with E along them. */
export const EXPECTED = PERIODS_IN_WAVELENGTHS.map(stripGrating);

/** Strips along y, from x = 0.25 to 0.75, in the plane z = 0. */
export function gratingCase(polarization: "x" | "y"): CaseOptions {
  const plane = (name: string, z: number, from = 0, to = 1) =>
    ({ name, min: [from, 0, z], max: [to, 0.25, z] }) as const;
  const frequencies = PERIODS_IN_WAVELENGTHS.map((share) => share * C0);
  return {
    mesh: {
      box: {
        min: [0, 0, -1.5],
        max: [1, 0.25, 1.5],
        cells: [4, 1, 12],
        surfaces: [plane("strips", 0, 0.25, 0.75), plane("front", -1.25), plane("back", 1.25)],
      },
    },
    boundaries: [
      { type: "pec", surface: "strips" },
      { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] },
      { type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        surface: "zmin",
        direction: "z",
        polarization,
        signal: { type: "modulated", frequency: 1e8, bandwidth: 1.5e8 },
      },
    ],
    time: { end: 80e-9 },
    monitors: [{ type: "transmission", name: "shares", front: "front", back: "back", frequencies }],
  };
}

export const study: Study = async () => {
  const across = (await simulate(gratingCase("x"))).table("shares").reflectance;
  const along = (await simulate(gratingCase("y"))).table("shares").transmittance;
  return Object.entries({
    "Reflectance with E across the strips": across,
    "Transmittance with E along them": along,
  }).map(([what, shares]) => ({
    what,
    value: largestRelativeGap(shares, EXPECTED),
    atMost: 0.03,
    unit: "%",
  }));
};
