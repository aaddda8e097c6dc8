/** Small cases whose results are known, and which set no constant of the error estimates. */
import { boxMesh } from "../../src/mesh/generate/box.ts";
import type { CylinderShape } from "../../src/mesh/generate/options.ts";
import type { CaseOptions, Vec3 } from "../../src/node/index.ts";
import { C0 } from "../../src/physics/constants.ts";
import { permittivity } from "../../src/physics/material.ts";
import { BALL_ROOT, ZEROS } from "../closed-forms/cavities.ts";
import { abs, type Complex } from "../closed-forms/complex.ts";
import { layered } from "../closed-forms/layers.ts";
import { conductingBall } from "./ball.ts";
import {
  type Box,
  cavity,
  hertz,
  type KnownAnswer,
  reflection,
  stripReflectance,
} from "./known-answers.ts";
import { mieSeries, quarterSphere, QUARTERS, type Sphere } from "./quarter-sphere.ts";
import { slabCase, slabScattering } from "./studies/waveguide-slab.ts";

/** Wavenumbers in 1/m, within a round wall of radius 1 m. The roots are from SciPy's Bessel functions. */
const ROOTS = {
  /** J′ᵥ(k) = 0, with ν = 3/5 and 6/5. */
  sector: [1.3086809011367064, 2.0931448682579066],
  /** The same with ν = 1/2, or tan k = 2k. */
  vane: 1.1655611852072112,
  /** J₁′(0.4 k) Y₁′(k) = J₁′(k) Y₁′(0.4 k). */
  annulus: 1.4617819153786658,
  /** TM₀₁₀ round a rod of ε = 4 and radius 0.5 m. */
  rod: 1.3763024510991253,
};

type Shape = NonNullable<Box["shapes"]>[number];

const HEIGHT = 0.5;
const SQUARE = { min: [-1, -1, 0], max: [1, 1, HEIGHT], cells: [4, 4, 1] } as const;
const ROCK = { type: "box", name: "rock", min: SQUARE.min, max: SQUARE.max, hole: true } as const;
const MAGNETIC = { type: "pmc", surface: ["zmin", "zmax"] } as const;

const rod = (name: string, radius: number, hole = false): CylinderShape => ({
  type: "cylinder",
  name,
  from: [0, 0, 0],
  to: [0, 0, HEIGHT],
  radius,
  hole,
});

const prism = (name: string, hole: boolean, ...points: [number, number][]): Shape => ({
  type: "polygon",
  name,
  points,
  from: 0,
  to: HEIGHT,
  hole,
});

/** A flat cavity, whose modes have these wavenumbers. Between `MAGNETIC` walls, E lies in its plane. */
function flat(
  name: string,
  wavenumbers: number[],
  parts: Partial<Box>,
  more: Partial<CaseOptions> = { boundaries: [MAGNETIC] },
): KnownAnswer {
  const places: Vec3[] = [
    [-0.31, 0.53, 0.11],
    [-0.47, -0.38, 0.17],
  ];
  const exact = hertz(...wavenumbers.map((k) => k * k));
  return cavity(name, exact, places, () => ({ ...SQUARE, ...parts }), more);
}

/** Layers of a thickness in metres and a permittivity, from z = 0 on, in so many cells. */
function stack(
  name: string,
  cells: number,
  layers: [thickness: number, material: { epsilon: number; conductivity?: number }][],
  more: Partial<CaseOptions> = {},
): KnownAnswer & { transmission(f: number): Complex } {
  const ends = layers.reduce((zs, [thickness]) => [...zs, zs.at(-1)! + thickness], [0]);
  const box = (): Box & { min: Vec3 } => ({
    min: [0, 0, -0.25],
    max: [0.2, 0.2, ends.at(-1)! + 0.25],
    cells: [1, 1, cells],
    shapes: layers.map((_, i) => ({
      type: "box",
      name: `layer${i}`,
      min: [0, 0, ends[i]],
      max: [1, 1, ends[i + 1]],
    })),
  });
  const response = (f: number): ReturnType<typeof layered> => {
    const filled = layers.map(([thickness, material]) => ({
      thickness,
      epsilon: permittivity({ mu: 1, ...material }, f),
    }));
    return layered({ front: 1, back: [1, 0], layers: filled }, f, 0, "s");
  };
  const materials = layers.map(([, material], i) => ({ region: `layer${i}`, ...material }));
  return {
    ...reflection(name, (f) => response(f).reflectance, 3e8, box, { materials, ...more }),
    transmission: (f) => response(f).t,
  };
}

function fabryPerot(): KnownAnswer {
  const mirror: [number, { epsilon: number }] = [0.125, { epsilon: 9 }];
  const frequencies = { from: 1.4e8, to: 2.6e8, count: 121 };
  return stack("Fabry-Pérot filter", 8, [mirror, [0.75, { epsilon: 1 }], mirror], {
    time: { end: 4e-7 },
    monitors: [{ type: "transmission", front: "zmin", frequencies }],
  });
}

function fieldBehindLossySlab(): KnownAnswer {
  const frequencies = { from: 1e8, to: 3e8, count: 9 };
  const slab = stack("field behind a lossy slab", 5, [[0.4, { epsilon: 3, conductivity: 0.01 }]], {
    monitors: [{ type: "spectrum", at: [0.07, 0.11, 0.52], frequencies }],
  });
  return { ...slab, label: "|E|", exact: (f) => abs(slab.transmission(f)) };
}

/** As a mesh file has it: with its corners on the circle, and no word of the true shape. */
function facetedDisc(): KnownAnswer {
  const shapes = [ROCK, rod("air", 1)];
  const known = flat("faceted disc", [ZEROS.TM01], { shapes }, {});
  const mesh = { ...boxMesh({ ...SQUARE, cells: [6, 6, 1], shapes }), curved: undefined };
  return { ...known, options: (n) => ({ ...known.options(n), mesh }) };
}

function glassSphere(): KnownAnswer {
  const sphere: Sphere = { radius: 1, material: { epsilon: 3 }, band: [4e7, 8e7] };
  const grid = { order: 2, cells: 2, pmlCells: 2, reflection: 1e-4, decay: 1e-8 };
  return {
    name: "glass sphere",
    label: "scattering cross-section",
    exact: (f) => mieSeries(sphere, f).scattering / QUARTERS,
    options: () => ({ ...quarterSphere(sphere, grid, 9), precision: "single" }),
    isCostly: true,
  };
}

const INSIDE: Vec3[] = [
  [0.05, 0.11, 0.07],
  [0.3, 0.2, 0.4],
];

export const HELD_OUT: KnownAnswer[] = [
  flat("triangle", [(4 * Math.PI) / (3 * Math.sqrt(3))], {
    shapes: [ROCK, prism("air", false, [-0.75, -(0.75 ** 0.5)], [0.75, 0], [-0.75, 0.75 ** 0.5])],
  }),
  flat("annulus", [ROOTS.annulus], {
    cells: [5, 5, 1],
    shapes: [ROCK, rod("air", 1), rod("pin", 0.4, true)],
  }),
  flat(
    "rod in a cylinder",
    [ROOTS.rod],
    { shapes: [ROCK, rod("air", 1), rod("rod", 0.5)] },
    { materials: [{ region: "rod", epsilon: 4 }] },
  ),
  flat("sector of 300°", ROOTS.sector, {
    shapes: [ROCK, rod("air", 1), prism("cut", true, [0, 0], [1, -(3 ** -0.5)], [1, 3 ** -0.5])],
  }),
  flat(
    "disc with a vane",
    [ROOTS.vane],
    {
      shapes: [ROCK, rod("air", 1)],
      surfaces: [{ name: "vane", min: [0, 0, 0], max: [1, 0, HEIGHT] }],
    },
    { boundaries: [MAGNETIC, { type: "pec", surface: "vane" }] },
  ),
  flat(
    "disc that touches the walls",
    [ZEROS.TM01],
    { shapes: [rod("can", 1)] },
    { boundaries: [{ type: "pec", surface: "can" }] },
  ),
  facetedDisc(),
  {
    ...cavity("ball", hertz(BALL_ROOT ** 2), INSIDE, () => ({ cells: 1 }), {
      mesh: conductingBall(3),
    }),
    isCostly: true,
  },
  cavity(
    "crystal",
    [(C0 / 2) * Math.hypot(1, 1 / 0.7) * 6 ** -0.5],
    INSIDE,
    () => ({ max: [1, 0.7, 0.5], cells: [3, 2, 1] }),
    { materials: [{ epsilon: [2, 3, 6] }] },
  ),
  stack("thin ceramic film", 3, [[0.03, { epsilon: 80 }]]),
  fabryPerot(),
  fieldBehindLossySlab(),
  // By Babinet's principle, strips along E reflect what those across it transmit.
  reflection(
    "strips along E",
    (f) => 1 - stripReflectance(f),
    1.5e8,
    () => ({
      min: [0, 0, -1.5],
      max: [0.4, 1, 1.5],
      cells: [1, 2, 6],
      surfaces: [{ name: "strip", min: [0, 0.25, 0], max: [0.4, 0.75, 0] }],
    }),
    { boundaries: [{ type: "pec", surface: "strip" }], time: { end: 6e-8 } },
  ),
  {
    name: "slab in a waveguide",
    label: "S21",
    exact: (f) => slabScattering(f).S21,
    options: () => slabCase(3, 2, [1]),
    isCostly: true,
  },
  glassSphere(),
];
