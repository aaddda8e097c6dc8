/** `sweep` and `optimize`, on designs with known answers. */
import { fileURLToPath } from "node:url";
import { type CaseOptions, optimize, readCase, sweep } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { readExample } from "../../example.ts";
import { type Finding, largestRelativeGap, type Study } from "../study.ts";

/** On a substrate of index 2.25, a layer of index 1.5 and 100 nm reflects nothing at 600 nm. */
const COATING: CaseOptions = {
  parameters: { n: 1.8, d: 70 },
  mesh: {
    unit: "nm",
    box: {
      min: [0, 0, -100],
      max: [60, 60, 240],
      cells: [1, 1, 6],
      shapes: [
        { type: "box", name: "coat", min: [0, 0, 0], max: [60, 60, "d"] },
        { type: "box", name: "substrate", min: [0, 0, "d"], max: [60, 60, 240] },
      ],
    },
  },
  order: 3,
  materials: [
    { region: "coat", epsilon: "n^2" },
    { region: "substrate", epsilon: "2.25^2" },
  ],
  boundaries: [
    { type: "pec", surface: ["xmin", "xmax"] },
    { type: "pmc", surface: ["ymin", "ymax"] },
    { type: "absorbing", surface: ["zmin", "zmax"] },
  ],
  sources: [
    {
      type: "plane-wave",
      surface: "zmin",
      direction: "z",
      polarization: "x",
      signal: { type: "modulated", frequency: "600 nm", bandwidth: "500 THz" },
    },
  ],
  time: { end: "60 fs", decay: 1e-10 },
  monitors: [{ type: "transmission", front: "zmin", frequencies: "600 nm" }],
  optimize: {
    vary: { n: [1.2, 2], d: [60, 140] },
    goals: [{ monitor: "transmission", result: "reflectance", aim: "least" }],
  },
};

async function cavity(): Promise<Finding[]> {
  const { L, f } = (await sweep(readExample("tuning"))).tables.resonances.columns;
  const exact = Array.from(L, (length) => (C0 / 2) * Math.hypot(1e3 / length, 1e3 / 90));
  const value = largestRelativeGap([...f], exact);
  return [{ what: "A cavity's resonance at 5 lengths, worst error", value, atMost: 1e-4 }];
}

async function coating(): Promise<Finding[]> {
  const { best, runs } = await optimize(COATING);
  const value = largestRelativeGap([best.parameters.n, best.parameters.d], [1.5, 100]);
  return [
    { what: "A coating's index and thickness, worse error", value, atMost: 0.01, unit: "%" },
    { what: "A coating: runs", value: runs, atMost: 60 },
  ];
}

/** The stub's mesh changes with its length. */
async function notch(): Promise<Finding[]> {
  const file = fileURLToPath(new URL("../../notch.yaml", import.meta.url));
  const goal = "{ monitor: s, result: S21, at: 4.5 GHz, aim: least }";
  const { best, runs } = await optimize(
    readCase(file, [
      ...["order=1", "parameters.L=12", "mesh.box.surfaces[1].max[1]=L + 0.3"],
      `optimize={ vary: { L: [7, 13] }, goals: [${goal}] }`,
    ]),
  );
  const { f, S21_re: re, S21_im: im } = best.results.s.columns;
  const sizes = re.map((part, row) => Math.hypot(part, im[row]));
  const value = Math.abs(f[sizes.indexOf(Math.min(...sizes))] / 4.5e9 - 1);
  return [
    { what: "A stub's notch at order 1, from 4.5 GHz", value, atMost: 0.003, unit: "%" },
    { what: "A stub's notch: runs", value: runs, atMost: 12 },
  ];
}

export const study: Study = async ({ coarse }) => [
  ...(await cavity()),
  ...(await coating()),
  ...(coarse ? [] : await notch()),
];
