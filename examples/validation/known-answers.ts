/** Small cases whose results are known. The constants of the error estimates were chosen on these. */
import type { CaseOptions, Vec3 } from "../../src/node/index.ts";
import { C0 } from "../../src/physics/constants.ts";
import { permittivity } from "../../src/physics/material.ts";
import { boxModes, cylinderMode } from "../closed-forms/cavities.ts";
import type { Complex } from "../closed-forms/complex.ts";
import { slab } from "../closed-forms/slab.ts";

export interface KnownAnswer {
  name: string;
  /** The case with its usual mesh refined by a whole factor. */
  options(refinement: number): CaseOptions;
  /** The frequencies of some modes, or a spectrum against frequency. */
  exact: number[] | ((frequency: number) => number | Complex);
  /** The spectrum's label, if it is not the reflectance. */
  label?: string;
  /** Whether finer meshes of it would take minutes. */
  isCostly?: boolean;
}

export type Box = NonNullable<Extract<CaseOptions["mesh"], { box?: unknown }>["box"]>;

/** From eigenvalues k², in 1/m². */
export const hertz = (...squares: number[]): number[] =>
  squares.map((square) => (C0 * Math.sqrt(square)) / (2 * Math.PI));

/** A dipole rings a cavity for 25 periods of its lowest mode, and a probe listens. */
export function cavity(
  name: string,
  exact: number[],
  [source, probe]: Vec3[],
  box: (refinement: number) => Box,
  more: Partial<CaseOptions> = {},
): KnownAnswer {
  const band = [0.85 * exact[0], 1.06 * exact.at(-1)!] as const;
  const frequency = (band[0] + band[1]) / 2;
  const signal = { type: "modulated", frequency, bandwidth: frequency } as const;
  return {
    name,
    exact,
    options: (refinement) => ({
      mesh: { box: box(refinement) },
      sources: [{ type: "dipole", at: source, moment: [1, 0.7, 0.5], signal }],
      time: { end: 25 / exact[0] },
      monitors: [{ type: "resonances", at: probe, band }],
      ...more,
    }),
  };
}

/** A problem of the square (−1, 1)², as one layer of cubes between magnetic walls. */
function planar(
  name: string,
  exact: number[],
  parts: (height: number) => Partial<Box>,
  { boundaries = [], ...more }: Partial<CaseOptions> = {},
): KnownAnswer {
  const places: Vec3[] = [
    [-0.37, -0.61, 0.01],
    [0.41, 0.63, 0.02],
  ];
  const box = (n: number): Box => ({
    min: [-1, -1, 0],
    max: [1, 1, 0.5 / n],
    cells: [4 * n, 4 * n, 1],
    ...parts(0.5 / n),
  });
  const walls = { type: "pmc", surface: ["zmin", "zmax"] } as const;
  return cavity(name, exact, places, box, { boundaries: [walls, ...boundaries!], ...more });
}

/** A pulse meets a structure in a periodic cell head on, with E along x. */
export function reflection(
  name: string,
  exact: (frequency: number) => number,
  top: number,
  box: (refinement: number) => Box & { min: Vec3 },
  { boundaries = [], ...more }: Partial<CaseOptions>,
): KnownAnswer {
  const signal = { type: "gaussian", bandwidth: 1.2 * top } as const;
  const wave = { direction: [0, 0, 1], polarization: [1, 0, 0], surface: "zmin", signal } as const;
  const ends = { type: "absorbing", surface: ["zmin", "zmax"] } as const;
  return {
    name,
    exact,
    options: (refinement) => ({
      mesh: { box: box(refinement) },
      boundaries: [ends, ...boundaries!, { type: "periodic" }],
      sources: [{ type: "plane-wave", origin: box(refinement).min, ...wave }],
      time: { end: 40 / top },
      monitors: [
        { type: "transmission", front: "zmin", frequencies: { from: top / 4, to: top, count: 16 } },
      ],
      ...more,
    }),
  };
}

/** A slab 0.5 m thick, in cells of this `size`. */
function layer(
  name: string,
  size: number,
  material: { epsilon: number; poles?: [typeof DRUDE] },
): KnownAnswer {
  const exact = (f: number): number =>
    slab(0.5, permittivity({ mu: 1, ...material }, f), f).reflectance;
  const box = (n: number): Box & { min: Vec3 } => ({
    min: [0, 0, -size],
    max: [size / n, size / n, 0.5 + size],
    cells: [1, 1, (0.5 / size + 2) * n],
    shapes: [{ type: "box", name: "slab", min: [0, 0, 0], max: [1, 1, 0.5] }],
  });
  return reflection(name, exact, 3e8, box, { materials: [{ region: "slab", ...material }] });
}

const DRUDE = { type: "drude", plasmaFrequency: 3e8, damping: 6e7 } as const;

/**
 * Weinstein's reflectance of thin strips that cover half of each period of 1 m, with E across them:
 * sin² θ, where θ = Σ asin(x/(n − ½)) − asin(x/n) and x = period/2λ.
 */
export function stripReflectance(frequency: number): number {
  const [x, terms] = [frequency / C0 / 2, 1e4];
  let theta = x / (2 * terms);
  for (let n = 1; n <= terms; n++) theta += Math.asin(x / (n - 0.5)) - Math.asin(x / n);
  return Math.sin(theta) ** 2;
}

/** The lowest mode with E along the interface of a box 1 m by 0.8 m whose half has ε = 4. */
function halfFilledMode(): number {
  // With β² = εk² − (π/0.8)², β₁ cot(β₁/2) + β₂ cot(β₂/2) = 0, and β₂ is imaginary.
  const mismatch = (k: number): number => {
    const beta = Math.sqrt(4 * k ** 2 - (Math.PI / 0.8) ** 2);
    const gamma = Math.sqrt((Math.PI / 0.8) ** 2 - k ** 2);
    return beta / Math.tan(beta / 2) + gamma / Math.tanh(gamma / 2);
  };
  let [low, high] = [2.5, 3.5];
  while (high - low > 1e-14) {
    if (mismatch((low + high) / 2) > 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return hertz(low ** 2)[0];
}

const INSIDE: Vec3[] = [
  [0.31, 0.27, 0.19],
  [0.62, 0.51, 0.37],
];

export const SMOOTH: KnownAnswer[] = [
  cavity(
    "box",
    boxModes([1, 0.8, 0.6], 3).map(({ frequency }) => frequency),
    INSIDE,
    (n) => ({ max: [1, 0.8, 0.6], cells: [3 * n, 2 * n, 2 * n] }),
  ),
  cavity(
    "half-filled box",
    [halfFilledMode()],
    [
      [0.31, 0.27, 0.01],
      [0.22, 0.51, 0.02],
    ],
    (n) => ({
      max: [1, 0.8, 0.4 / n],
      cells: [2 * n, 2 * n, 1],
      shapes: [{ type: "box", name: "half", min: [0, 0, 0], max: [0.5, 1, 1] }],
    }),
    { materials: [{ region: "half", epsilon: 4 }] },
  ),
  cavity(
    "cylinder",
    [cylinderMode(1, 1, "TM01", 0).frequency],
    [
      [0.31, 0.27, 0.01],
      [-0.22, 0.11, 0.02],
    ],
    (n) => ({
      min: [-1.3, -1.3, 0],
      max: [1.3, 1.3, 0.8 / n],
      cells: [3 * n, 3 * n, 1],
      shapes: [{ type: "cylinder", name: "wall", from: [0, 0, -1], to: [0, 0, 1], radius: 1 }],
    }),
    { boundaries: [{ type: "pec", surface: "wall" }] },
  ),
  layer("glass slab", 0.125, { epsilon: 4 }),
  layer("Drude slab", 0.5, { epsilon: 2, poles: [DRUDE] }),
];

/** The eigenvalues are those of Monique Dauge's benchmarks for Maxwell's equations. */
export const SINGULAR: KnownAnswer[] = [
  planar("L", hertz(1.47562182408, 3.53403136678), (height) => ({
    shapes: [{ type: "box", name: "notch", min: [0, -1, 0], max: [1, 0, height], hole: true }],
  })),
  planar(
    "slit",
    hertz(1.0340740085),
    (height) => ({ surfaces: [{ name: "slit", min: [0, 0, 0], max: [1, 0, height] }] }),
    { boundaries: [{ type: "pec", surface: "slit" }] },
  ),
  planar(
    "checkerboard",
    hertz(4.53385187167, 6.2503321866),
    (height) => ({
      shapes: [
        { type: "box", name: "low", min: [0, 0, 0], max: [1, 1, height] },
        { type: "box", name: "low", min: [-1, -1, 0], max: [0, 0, height] },
      ],
    }),
    { materials: [{ region: "low", epsilon: 0.1 }] },
  ),
  cavity(
    "thick L",
    hertz(9.639723844, 11.3452262252, 13.4036357679),
    [
      [-0.37, -0.21, 0.43],
      [0.41, 0.33, 0.27],
    ],
    (n) => ({
      min: [-1, -1, 0],
      max: [1, 1, 1],
      cells: [4 * n, 4 * n, 2 * n],
      shapes: [{ type: "box", name: "notch", min: [0, -1, 0], max: [1, 0, 1], hole: true }],
    }),
  ),
  cavity(
    "Fichera corner",
    hertz(3.2199),
    [
      [0.37, 0.21, -0.43],
      [-0.41, 0.33, 0.27],
    ],
    (n) => ({
      min: [-1, -1, -1],
      max: [1, 1, 1],
      cells: 4 * n,
      shapes: [{ type: "box", name: "corner", min: [-1, -1, -1], max: [0, 0, 0], hole: true }],
    }),
  ),
  reflection(
    "strip grating",
    stripReflectance,
    1.5e8,
    (n) => ({
      min: [0, 0, -1.5],
      max: [1, 0.25 / n, 1.5],
      cells: [4 * n, 1, 12 * n],
      surfaces: [{ name: "strip", min: [0.25, 0, 0], max: [0.75, 0.25 / n, 0] }],
    }),
    { boundaries: [{ type: "pec", surface: "strip" }], time: { end: 6e-8 } },
  ),
];
