/** A dipole's Purcell factor before a mirror and beside a gold sphere, on the quarter that symmetry leaves. */
import type { CaseOptions } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { permittivity } from "../../../src/physics/material.ts";
import { beforeMirror, besideSphere, type Orientation } from "../../closed-forms/emitter.ts";
import {
  type Finding,
  fittedMaterial,
  largestRelativeGap,
  simulate,
  type Study,
} from "../study.ts";

/** Each of the two planes of symmetry through the dipole doubles its Purcell factor. */
const IMAGES = 4;

/** Beside the sphere, by order. At order 3 these cells resolve a parallel dipole's near field poorly. */
const BOUNDS = { normal: { 3: 0.005, 4: 0.005 }, parallel: { 3: 0.03, 4: 0.005 } };

export const study: Study = async ({ coarse }) => {
  if (coarse) return mirror("parallel", 2);
  const findings: Finding[] = [];
  for (const orientation of ["normal", "parallel"] as const) {
    findings.push(...(await mirror(orientation, 3)));
    for (const order of [3, 4] as const) findings.push(...(await sphere(orientation, order)));
  }
  return findings;
};

/** A dipole on the z axis at `height` nm. */
function emitting(orientation: Orientation, height: number): Omit<CaseOptions, "mesh"> {
  return {
    threads: 1,
    pml: { reflection: 1e-3, grading: 2 },
    boundaries: [
      { surface: "xmin", type: orientation === "normal" ? "pmc" : "pec" },
      { surface: "ymin", type: "pmc" },
      { surface: ["xmax", "ymax", "zmax"], type: "absorbing" },
    ],
    sources: [
      {
        type: "dipole",
        at: [0, 0, `${height} nm`],
        moment: orientation === "normal" ? [0, 0, 1e-12] : [1e-12, 0, 0],
        signal: { type: "modulated", frequency: "550 THz", bandwidth: "500 THz" },
      },
    ],
    monitors: [{ type: "emitter", frequencies: { from: "450 nm", to: "700 nm", count: 11 } }],
  };
}

const waveNumber = (f: number): number => (2e-9 * Math.PI * f) / C0;

async function mirror(orientation: Orientation, order: number): Promise<Finding[]> {
  const { table } = await simulate({
    ...emitting(orientation, 120),
    mesh: {
      unit: "nm",
      box: {
        max: [160, 160, 240],
        cells: [2, 2, 3],
        pml: { cells: 2, thickness: 240, sides: ["xmax", "ymax", "zmax"] },
      },
    },
    order,
    time: { end: "22 fs" },
  });
  const { f, purcell } = table("emitter");
  const exact = f.map(
    (frequency) => IMAGES * beforeMirror(120 * waveNumber(frequency), orientation),
  );
  return [
    {
      what: `120 nm from a mirror, ${orientation}: Purcell factor`,
      value: largestRelativeGap(purcell, exact),
      atMost: order < 3 ? 0.01 : 0.003,
      unit: "%",
    },
  ];
}

async function sphere(orientation: Orientation, order: 3 | 4): Promise<Finding[]> {
  const zone = (from: number, to: number): Record<"from" | "to" | "size", number> => ({
    from,
    to,
    size: 40,
  });
  const { table, summary } = await simulate({
    ...emitting(orientation, 80),
    mesh: {
      unit: "nm",
      box: {
        min: [0, 0, -110],
        max: [150, 150, 230],
        cells: [2, 2, 4],
        grading: { x: [zone(0, 40)], y: [zone(0, 40)], z: [zone(-40, 120)], growth: 1.8 },
        shapes: [{ type: "sphere", name: "sphere", center: [0, 0, 0], radius: 40 }],
        pml: { cells: 2, thickness: 180, sides: ["xmax", "ymax", "zmin", "zmax"] },
      },
    },
    order,
    precision: "single",
    materials: [{ region: "sphere", library: "gold" }],
    time: { end: "100 fs", decay: 1e-8 },
  });
  const gold = fittedMaterial(summary, "gold");
  const { f, purcell, efficiency } = table("emitter");
  const exact = f.map((frequency) =>
    besideSphere(
      40 * waveNumber(frequency),
      80 * waveNumber(frequency),
      permittivity(gold, frequency),
      orientation,
    ),
  );
  const where = `40 nm from a gold sphere, ${orientation}, order ${order}`;
  const bound = { atMost: BOUNDS[orientation][order], unit: "%" };
  return [
    {
      what: `${where}: Purcell factor`,
      value: largestRelativeGap(
        purcell,
        exact.map((one) => IMAGES * one.purcell),
      ),
      ...bound,
    },
    {
      what: `${where}: radiated share`,
      value: largestRelativeGap(
        efficiency,
        exact.map((one) => one.radiative / one.purcell),
      ),
      ...bound,
    },
  ];
}
