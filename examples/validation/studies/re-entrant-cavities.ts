/** Cavities with sharp inner edges, at the default order and with the cells that a newcomer would ask for. */
import type { CaseOptions } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { nearest } from "../../closed-forms/cavities.ts";
import { sectorRoot } from "../../closed-forms/strips.ts";
import { type Finding, simulate, type Study } from "../study.ts";

type Box = NonNullable<Extract<CaseOptions["mesh"], { box?: unknown }>["box"]>;

interface Cavity {
  name: string;
  box: Box;
  boundaries?: CaseOptions["boundaries"];
  /** The k² of its lowest modes, in 1/m². */
  eigenvalues: number[];
  /** A dipole and a probe, in m. */
  points: [number, number, number][];
  atMost: number;
}

/** From M. Dauge's benchmarks for Maxwell's equations. */
export const THICK_L = [9.639723844, 11.3452262252, 13.4036357679];
const FICHERA = [3.21987401386];

/** A point of the plane, turned by 25°. */
function turned([x, y]: number[]): [number, number] {
  const [cos, sin] = [Math.cos(0.436), Math.sin(0.436)];
  return [cos * x - sin * y, sin * x + cos * y];
}

const OUTLINE = [
  [-1, -1],
  [0, -1],
  [0, 0],
  [1, 0],
  [1, 1],
  [-1, 1],
];

const CAVITIES: Cavity[] = [
  {
    name: "The thick L",
    box: {
      min: [-1, -1, 0],
      max: [1, 1, 1],
      cells: [4, 4, 2],
      shapes: [{ type: "box", name: "notch", min: [0, -1, 0], max: [1, 0, 1], hole: true }],
    },
    eigenvalues: THICK_L,
    points: [
      [-0.37, -0.21, 0.43],
      [0.41, 0.33, 0.27],
    ],
    atMost: 1e-3,
  },
  {
    name: "Fichera's corner",
    box: {
      min: [-1, -1, -1],
      max: [1, 1, 1],
      cells: 4,
      shapes: [{ type: "box", name: "notch", min: [-1, -1, -1], max: [0, 0, 0], hole: true }],
    },
    eigenvalues: FICHERA,
    points: [
      [0.37, 0.21, 0.43],
      [0.41, -0.33, 0.27],
    ],
    atMost: 1.5e-3,
  },
  {
    name: "The thick L, turned by 25°",
    box: {
      min: [-1.5, -1.5, 0],
      max: [1.5, 1.5, 1],
      cells: [6, 6, 2],
      shapes: [
        { type: "box", name: "wall", min: [-1.5, -1.5, 0], max: [1.5, 1.5, 1], hole: true },
        { type: "polygon", name: "air", points: OUTLINE.map(turned), from: 0, to: 1 },
      ],
    },
    eigenvalues: THICK_L,
    points: [
      [...turned([-0.37, -0.21]), 0.43],
      [...turned([0.41, 0.33]), 0.27],
    ],
    atMost: 1.5e-3,
  },
  {
    name: "A cylinder with a radial fin",
    box: {
      min: [-1.2, -1.2, 0],
      max: [1.2, 1.2, 2],
      cells: 5,
      shapes: [
        { type: "box", name: "wall", min: [-1.2, -1.2, 0], max: [1.2, 1.2, 2], hole: true },
        { type: "cylinder", name: "air", from: [0, 0, 0], to: [0, 0, 2], radius: 1 },
      ],
      surfaces: [{ name: "fin", min: [0, 0, 0], max: [1.2, 0, 2] }],
    },
    boundaries: [{ type: "pec", surface: "fin" }],
    eigenvalues: [sectorRoot(1 / 2) ** 2 + (Math.PI / 2) ** 2],
    points: [
      [-0.37, -0.21, 0.83],
      [0.21, 0.43, 1.27],
    ],
    atMost: 1.5e-3,
  },
];

export const frequencyOf = (eigenvalue: number): number =>
  (C0 * Math.sqrt(eigenvalue)) / (2 * Math.PI);

export function cavityCase(
  { box, boundaries, eigenvalues, points: [source, probe] }: Cavity = CAVITIES[0],
): CaseOptions {
  const [low, high] = [0.93 * frequencyOf(eigenvalues[0]), 1.03 * frequencyOf(eigenvalues.at(-1)!)];
  const signal = { type: "modulated", frequency: (low + high) / 2, bandwidth: low } as const;
  return {
    mesh: { box },
    boundaries,
    sources: [{ type: "dipole", at: source, moment: [1, 0.7, 0.5], signal }],
    time: { end: 21 / low },
    monitors: [{ type: "resonances", at: probe, band: [low, high] }],
  };
}

async function findingOf(cavity: Cavity): Promise<Finding> {
  const { table, summary } = await simulate(cavityCase(cavity));
  const { f } = table("resonances");
  const errors = cavity.eigenvalues
    .map(frequencyOf)
    .map((exact) => f[nearest(f, exact)] / exact - 1);
  const what = `${cavity.name}, on ${summary.elements} elements`;
  return { what, value: Math.max(...errors.map(Math.abs)), atMost: cavity.atMost };
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  for (const cavity of CAVITIES.slice(0, coarse ? 2 : undefined))
    findings.push(await findingOf(cavity));
  return findings;
};
