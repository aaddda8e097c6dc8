/**
 * Spheres over glass, against the multipole series of closed-forms/sphere-on-substrate.ts. The first is the
 * sphere of test_single_sphere_on_substrate.py in Smuthi (A. Egel and others), whose coefficient checks that series.
 */
import { fileURLToPath } from "node:url";
import { readCase } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { permittivity } from "../../../src/physics/material.ts";
import { abs, type Complex, minus, times } from "../../closed-forms/complex.ts";
import { type Setting, sphereOnSubstrate } from "../../closed-forms/sphere-on-substrate.ts";
import {
  type Finding,
  fittedMaterial,
  largestRelativeGap,
  simulate,
  type Study,
} from "../study.ts";

const PUBLISHED: Setting = {
  radius: 100,
  height: 150,
  epsilon: [2.4 ** 2, 0],
  substrate: 1.52 ** 2,
  wavelength: 550,
  degree: 3,
};

/** Of its magnetic dipole. Smuthi's waves are normalised so that this is −i√3 b₁. */
const COEFFICIENT: Complex = [-0.2586209, 0.8111274];

const NM2 = 1e-18;

/** It meshes the quarter that symmetry leaves. */
async function dielectric(coarse: boolean): Promise<Finding[]> {
  const box = { min: [0, 0, -70], max: [160, 160, 310] } as const;
  const monitor = { surface: "around", frequencies: "550 nm" };
  const { table } = await simulate({
    mesh: {
      unit: "nm",
      box: {
        ...box,
        cells: [2, 2, 5],
        shapes: [
          { type: "box", name: "glass", min: box.min, max: [160, 160, 0] },
          { type: "sphere", name: "sphere", center: [0, 0, 150], radius: 100 },
        ],
        surfaces: [{ name: "around", ...box }],
        pml: { cells: 2, thickness: 240, sides: ["xmax", "ymax", "zmin", "zmax"] },
      },
    },
    order: coarse ? 2 : 3,
    precision: "single",
    threads: 1,
    pml: { reflection: 1e-3, grading: 2 },
    materials: [
      { region: "glass", epsilon: 1.52 ** 2 },
      { region: "sphere", epsilon: 2.4 ** 2 },
    ],
    boundaries: [
      { surface: "xmin", type: "pec" },
      { surface: "ymin", type: "pmc" },
      { type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        surface: "around",
        direction: "-z",
        polarization: "x",
        signal: { type: "modulated", frequency: "550 nm", bandwidth: "400 THz" },
      },
    ],
    time: { end: "200 fs", decay: 1e-6 },
    monitors: [
      { type: "cross-section", ...monitor },
      { type: "far-field", ...monitor, theta: 0, phi: 0 },
    ],
  });
  const { up, down } = sphereOnSubstrate({ ...PUBLISHED, degree: 5 });
  const { upArea, downArea } = table("far-field/power");
  const found = [4 * table("cross-section").scattering[0], ...upArea, ...downArea];
  return ["in all", "into the air", "into the glass"].map((where, i) => ({
    what: `A sphere of index 2.4: scattering ${where}`,
    value: Math.abs(found[i] / NM2 / [up + down, up, down][i] - 1),
    atMost: coarse ? 0.03 : 0.01,
    unit: "%",
  }));
}

async function example(): Promise<Finding[]> {
  const options = readCase(fileURLToPath(new URL("../../gold-on-glass.yaml", import.meta.url)));
  const { table, summary } = await simulate({ ...options, threads: 1 });
  const gold = fittedMaterial(summary, "gold");
  const exactAt = (f: number): ReturnType<typeof sphereOnSubstrate> =>
    sphereOnSubstrate({
      radius: 40,
      height: 40,
      epsilon: permittivity(gold, f),
      substrate: 2.25,
      wavelength: (1e9 * C0) / f,
      degree: 12,
    });
  const [sections, powers] = [table("cross-section"), table("far-field/power")];
  const [all, some] = [sections.f.map(exactAt), powers.f.map(exactAt)];
  const pairs = {
    scattering: [sections.scattering, all.map(({ up, down }) => up + down)],
    absorption: [sections.absorption, all.map(({ absorption }) => absorption)],
    "scattering into the air": [powers.upArea, some.map(({ up }) => up)],
    "scattering into the glass": [powers.downArea, some.map(({ down }) => down)],
  };
  return Object.entries(pairs).map(([name, [found, exact]]) => ({
    what: `gold-on-glass.yaml: ${name}`,
    value: largestRelativeGap(
      found,
      exact.map((area) => area * NM2),
    ),
    atMost: 0.03,
    unit: "%",
  }));
}

export const study: Study = async ({ coarse }) => {
  const own = times(sphereOnSubstrate(PUBLISHED).magneticDipole, [0, -Math.sqrt(3)]);
  return [
    {
      what: "The series against Smuthi's coefficient",
      value: abs(minus(own, COEFFICIENT)),
      atMost: 1e-5,
    },
    ...(await dielectric(coarse)),
    ...(coarse ? [] : await example()),
  ];
};
