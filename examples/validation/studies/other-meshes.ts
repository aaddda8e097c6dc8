/** Meshes from OpenSEMBA/dgtd and Palace, in the folder that MESHES names or in ../shared/meshes. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createSimulation, readMesh } from "../../../src/node/index.ts";
import { elementVolume } from "../../../src/mesh/geometry.ts";
import { cylinderMode, filled, nearest } from "../../closed-forms/cavities.ts";
import { mie } from "../../closed-forms/mie.ts";
import { leakOf } from "../leak.ts";
import { type Finding, relativeL2, simulate, type Study } from "../study.ts";

const FOLDER =
  process.env.MESHES ?? fileURLToPath(new URL("../../../../shared/meshes", import.meta.url));

/** A pulse sets off along a guide from the plane x = 1. The run ends before its echo is back. */
async function guide(order: number): Promise<Finding> {
  const simulation = await createSimulation({
    mesh: { file: join(FOLDER, "semba_3D_TFSF.msh") },
    order,
    boundaries: [{ surface: [3, 4, 8, 9], type: "pmc" }],
    sources: [
      {
        type: "plane-wave",
        surface: 2,
        direction: [1, 0, 0],
        polarization: [0, 0, 1],
        origin: [1, 0, 0],
        signal: { type: "gaussian", width: "0.6/c0", delay: "3/c0" },
      },
    ],
    time: { end: "4.5/c0" },
  });
  const value = await leakOf(simulation, ([x]) => x < 1);
  return {
    what: `semba_3D_TFSF: leak at order ${order}`,
    value,
    atMost: order < 4 ? -80 : -100,
    unit: "dB",
  };
}

/** A conducting sphere of radius 1 m, in an absorbing one of 4 m. */
async function sphere(): Promise<Finding[]> {
  const surface = [3, 4, 5, 6, 7, 8];
  const frequencies = [50e6, 100e6, 150e6];
  const { table } = await simulate({
    mesh: { file: join(FOLDER, "semba_3D_RCS_PEC_1m.msh") },
    order: 2,
    boundaries: [{ surface: "sma", type: "absorbing" }],
    sources: [
      {
        type: "plane-wave",
        surface,
        direction: [0, 0, 1],
        polarization: [1, 0, 0],
        origin: [0, 0, -1.5],
        signal: { type: "modulated", frequency: 100e6, bandwidth: 200e6 },
      },
    ],
    time: { end: 200e-9, decay: 1e-5 },
    monitors: [{ type: "far-field", surface, frequencies }],
  });
  const { f, theta, phi, rcs } = table("far-field");
  // The sphere with the volume that the facets enclose: the cube of side 3 m, less its elements.
  const mesh = await readMesh(join(FOLDER, "semba_3D_RCS_PEC_1m.msh"));
  const { elements } = mesh.regions!.find(({ tag }) => tag === 2)!;
  const volume = [...elements].reduce((left, element) => left - elementVolume(mesh, element), 27);
  const radii = { "": 1, " of equal volume": Math.cbrt((3 * volume) / (4 * Math.PI)) };
  return frequencies.flatMap((frequency) =>
    Object.entries(radii).map(([kind, radius]) => {
      const rows = [...f.keys()].filter((row) => f[row] === frequency);
      const series = mie(radius, "pec", frequency);
      const value = relativeL2(
        rows.map((row) => rcs[row]),
        rows.map((row) => series.rcs(theta[row], phi[row])),
      );
      return {
        what: `semba_3D_RCS_PEC_1m: gap to the sphere${kind} at ${frequency / 1e6} MHz`,
        value,
        atMost: 0.05,
        unit: "%",
      };
    }),
  );
}

/** The relative error in the frequency of TM010, on the file's elements of degree 2 or on their corners. */
async function cylinder(order: number, curved: boolean): Promise<number> {
  const { table } = await simulate({
    mesh: { file: join(FOLDER, "palace_cylinder_tet.msh"), unit: "cm", curved },
    order,
    materials: [{ epsilon: 2.08 }],
    sources: [
      {
        type: "dipole",
        at: [0.004, 0.003, 0.021],
        moment: [0, 0, 1e-3],
        signal: { type: "modulated", frequency: 3e9, bandwidth: 4e9 },
      },
    ],
    time: { end: 7e-9 },
    monitors: [{ type: "resonances", at: [-0.005, 0.007, 0.033], band: [2.5e9, 3.6e9] }],
  });
  const { f, amplitude } = table("resonances");
  const strong = f.filter((_, i) => amplitude[i] > 0.5 * Math.max(...amplitude));
  const { frequency } = filled(cylinderMode(0.0274, 0.0548, "TM01", 0), 2.08);
  return Math.abs(strong[nearest(strong, frequency)] / frequency - 1);
}

async function cylinderErrors(order: number): Promise<Finding[]> {
  return [
    {
      what: `palace_cylinder_tet: error of TM010 at order ${order}`,
      value: await cylinder(order, true),
      atMost: 1.5e-4,
    },
    // A prism of twelve sides lacks 4.5% of the volume, which raises the frequency by 2.3%.
    {
      what: "  with curved: false",
      value: await cylinder(order, false),
      atLeast: 0.023,
      atMost: 0.027,
      unit: "%",
    },
  ];
}

export const study: Study = async ({ coarse }) => {
  if (!existsSync(FOLDER)) {
    console.warn(`Leaving out other projects' meshes: there is no folder ${FOLDER}.`);
    return [];
  }
  if (coarse) return [await guide(3), ...(await cylinderErrors(2))];
  return [await guide(3), await guide(4), ...(await sphere()), ...(await cylinderErrors(3))];
};
