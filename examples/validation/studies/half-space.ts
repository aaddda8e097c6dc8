/** A dipole's far field over glass and over lossy grounds, against Fresnel's coefficients. */
import { scale, type Vec3 } from "../../../src/base/vector.ts";
import type { CaseOptions } from "../../../src/node/index.ts";
import { EPS0, Z0 } from "../../../src/physics/constants.ts";
import { dipoleIntensity, type Ground } from "../../closed-forms/half-space.ts";
import { type Finding, largestGap, largestRelativeGap, simulate, type Study } from "../study.ts";

const [FREQUENCY, HEIGHT, APERTURE] = [1e9, 0.045, 0.9];
const lossOf = (conductivity: number): number => conductivity / (2 * Math.PI * FREQUENCY * EPS0);

/** What lies under z = 0: a meshed material, or a wall. */
interface Setting {
  ground: Ground;
  material?: object;
  wall?: object;
  isVertical: boolean;
}

const GLASS = { ground: { epsilon: [2.25, 0] }, material: { epsilon: 2.25 } } as const;

const SETTINGS: Record<string, Setting> = {
  "level, over glass": { ...GLASS, isVertical: false },
  "upright, over a conductor wall of 10 S/m": {
    ground: { epsilon: [1, lossOf(10)] },
    wall: { type: "conductor", conductivity: 10 },
    isVertical: true,
  },
  "upright, over glass": { ...GLASS, isVertical: true },
  "level, over an impedance wall of 100 Ω": {
    ground: { impedance: [100 / Z0, 0] },
    wall: { type: "impedance", resistance: 100 },
    isVertical: false,
  },
  "upright, over meshed soil": {
    ground: { epsilon: [4, lossOf(0.1)] },
    material: { epsilon: 4, conductivity: 0.1 },
    isVertical: true,
  },
};

/** A quarter of the dipole, on two planes of symmetry. */
function quarter({ material, wall, isVertical }: Setting, moment: Vec3): CaseOptions {
  const bottom = material ? -60 : 0;
  return {
    mesh: {
      unit: "mm",
      box: {
        min: [0, 0, bottom],
        max: [90, 90, 90],
        cells: [3, 3, material ? 5 : 3],
        pml: {
          cells: 3,
          thickness: 120,
          sides: ["xmax", "ymax", "zmax", ...(material ? ["zmin"] : [])],
        },
        shapes: material && [
          { type: "box", name: "ground", min: [0, 0, bottom], max: [90, 90, 0] },
        ],
        surfaces: [{ name: "around", min: [0, 0, bottom], max: [90, 90, 90] }],
      },
    },
    order: 2,
    threads: 1,
    materials: material && [{ region: "ground", ...material }],
    boundaries: [
      { type: isVertical ? "pmc" : "pec", surface: "xmin" },
      { type: "pmc", surface: "ymin" },
      ...(wall ? [{ surface: "zmin", ...wall }] : []),
    ],
    sources: [
      {
        type: "dipole",
        at: [0, 0, HEIGHT],
        moment: scale(moment, 1 / 4),
        signal: { type: "modulated", frequency: FREQUENCY, bandwidth: FREQUENCY },
      },
    ],
    time: { end: 20e-9, decay: 1e-6 },
    monitors: [
      {
        type: "far-field",
        surface: "around",
        frequencies: FREQUENCY,
        theta: { from: 0, to: 180, count: 37 },
        phi: [0, 40, 90],
        symmetry: ["xmin", "ymin"],
        numericalAperture: APERTURE,
      },
    ],
  } as CaseOptions;
}

/** ∫ U dΩ between two polar angles, by the midpoint rule. U has only the harmonics 0 and 2 in φ. */
function powerOf(
  intensity: (theta: number, phi: number) => number,
  from: number,
  to: number,
): number {
  const [count, radians] = [2000, Math.PI / 180];
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const theta = from + ((i + 0.5) * (to - from)) / count;
    sum += intensity(theta, 45) * Math.sin(theta * radians);
  }
  return (2 * Math.PI * sum * (to - from) * radians) / count;
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  for (const [name, setting] of Object.entries(SETTINGS).slice(0, coarse ? 1 : undefined)) {
    const moment: Vec3 = setting.isVertical ? [0, 0, 1] : [1, 0, 0];
    const exact = (theta: number, phi: number): number =>
      dipoleIntensity({ moment, height: HEIGHT, frequency: FREQUENCY }, setting.ground, theta, phi);
    const { table } = await simulate(quarter(setting, moment));
    const { theta, phi, intensity } = table("far-field");
    const expected = theta.map((down, i) => exact(down, phi[i]));
    const gaps = [true, false].map((isUp) => {
      const [got, wanted] = [intensity, expected].map((all) =>
        all.filter((_, i) => theta[i] <= 90 === isUp),
      );
      return largestGap(got, wanted) / (Math.max(...wanted) || 1);
    });
    findings.push({
      what: `A dipole ${name}: pattern`,
      value: Math.max(...gaps),
      atMost: 0.01,
      unit: "%",
    });

    const { up, down, upAperture, downAperture } = table("far-field/power");
    const edge = (index: number): number => (180 / Math.PI) * Math.asin(APERTURE / index);
    const ranges = [
      [0, 90],
      [0, edge(1)],
      [90, 180],
      [180 - edge(1.5), 180],
    ].slice(0, down[0] > 0 ? 4 : 2);
    const powers = [up, upAperture, down, downAperture].flat().slice(0, ranges.length);
    const value = largestRelativeGap(
      powers,
      ranges.map(([from, to]) => powerOf(exact, from, to)),
    );
    findings.push({
      what: "  the power in each half-space, and in an aperture",
      value,
      atMost: 0.01,
      unit: "%",
    });
  }
  return findings;
};
