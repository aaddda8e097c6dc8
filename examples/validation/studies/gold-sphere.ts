/** A gold sphere of radius 40 nm in water, against Mie's series for the permittivities that were fitted. */
import { permittivity } from "../../../src/physics/material.ts";
import { scaled } from "../../closed-forms/complex.ts";
import { mie } from "../../closed-forms/mie.ts";
import { fittedMaterial, largestRelativeGap, simulate, type Study } from "../study.ts";

/** It meshes the quarter that symmetry leaves. */
export const study: Study = async ({ coarse }) => {
  const [half, cells] = [64, 2];
  const { table, summary } = await simulate({
    mesh: {
      unit: "nm",
      box: {
        min: [0, 0, -half],
        max: [half, half, half],
        cells: [cells, cells, 2 * cells],
        shapes: [{ type: "sphere", name: "sphere", center: [0, 0, 0], radius: 40 }],
        surfaces: [{ name: "around", min: [0, 0, -half], max: [half, half, half] }],
        pml: { cells: coarse ? 1 : 2, thickness: 120, sides: ["xmax", "ymax", "zmin", "zmax"] },
      },
    },
    order: coarse ? 2 : 3,
    precision: "single",
    threads: 1,
    pml: { reflection: coarse ? 1e-2 : 1e-3, grading: 2 },
    materials: [{ region: "sphere", library: "gold" }, { library: "water" }],
    boundaries: [
      { surface: "xmin", type: "pec" },
      { surface: "ymin", type: "pmc" },
      { type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        surface: "around",
        direction: [0, 0, 1],
        polarization: [1, 0, 0],
        signal: {
          type: "modulated",
          frequency: "550 THz",
          bandwidth: "400 THz",
          delay: coarse ? "7 fs" : "10 fs",
        },
      },
    ],
    time: { end: "100 fs", decay: coarse ? 1e-5 : 1e-8 },
    monitors: [
      {
        type: "cross-section",
        surface: "around",
        frequencies: { from: "450 nm", to: "700 nm", count: 26 },
      },
    ],
  });
  const [gold, water] = ["gold", "water"].map((name) => fittedMaterial(summary, name));
  const quarter = table("cross-section");
  const exact = quarter.f.map((f) => {
    const { scattering, extinction } = mie(
      40e-9,
      scaled(permittivity(gold, f), 1 / water.epsilon),
      f * Math.sqrt(water.epsilon),
    );
    return { scattering, absorption: extinction - scattering, extinction };
  });
  return (["scattering", "absorption", "extinction"] as const).map((name) => ({
    what: `Largest relative error of the ${name}, 450 to 700 nm`,
    value: largestRelativeGap(
      quarter[name],
      exact.map((one) => one[name] / 4),
    ),
    atMost: coarse ? 0.08 : 0.005,
    unit: "%",
  }));
};
