/**
 * A shorted coplanar line against its closed form, and Palace's lines on sapphire. That mesh comes from the
 * folder that MESHES names, or from ../shared/meshes.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { C0 } from "../../../src/physics/constants.ts";
import { type Finding, simulate, type Study } from "../study.ts";

const FOLDER =
  process.env.MESHES ?? fileURLToPath(new URL("../../../../shared/meshes", import.meta.url));

/** The phase of S21 in Palace's regression data, in degrees, by the frequency in Hz. */
const PALACE = [
  [2e9, -24.8],
  [10e9, -115.6],
];

/** In m, and the mean of air's and the sapphire's across the line. */
const LINE = { length: 4e-3, permittivity: (1 + Math.sqrt(9.3 * 11.5)) / 2 };

const file = join(FOLDER, "palace_cpw_lumped_0.msh");

/**
 * Half of a line of 20 mm between two metal walls, with a strip of 1 mm and slots of 0.5 mm. Its cross-section is
 * symmetric about the metal, so the effective permittivity is the mean of the two sides'.
 */
async function resonance(order: number): Promise<Finding> {
  const [length, epsilon] = [20, 10];
  const exact = C0 / (2e-3 * length * Math.sqrt((1 + epsilon) / 2));
  const signal = { type: "modulated", frequency: exact, bandwidth: 2 * exact } as const;
  const { table } = await simulate({
    mesh: {
      unit: "mm",
      box: {
        min: [0, 0, -2],
        max: [2, length, 2],
        cells: [1, 6, 2],
        shapes: [{ type: "box", name: "substrate", min: [0, 0, -2], max: [2, length, 0] }],
        surfaces: [
          { name: "metal", min: [0, 0, 0], max: [0.5, length, 0] },
          { name: "metal", min: [1, 0, 0], max: [2, length, 0] },
        ],
      },
    },
    order,
    precision: "single",
    materials: [{ region: "substrate", epsilon }],
    boundaries: [
      { type: "pec", surface: "metal" },
      { type: "pmc", surface: "xmin" },
    ],
    sources: [{ type: "dipole", at: [0.7e-3, 9e-3, 0.1e-3], moment: [1e-3, 0, 0], signal }],
    time: { end: 13 / exact },
    monitors: [
      { type: "resonances", at: [0.8e-3, 12e-3, 0.1e-3], band: [0.5 * exact, 1.5 * exact] },
    ],
  });
  const value = Math.abs(table("resonances").f[0] / exact - 1);
  return {
    what: `A shorted coplanar line, order ${order}: its resonance`,
    value,
    atMost: 0.01,
    unit: "%",
  };
}

async function phases(order: number): Promise<Finding[]> {
  const { table } = await simulate({
    mesh: { file, unit: "um" },
    order,
    precision: "single",
    materials: [{ region: "si", epsilon: [9.3, 9.3, 11.5] }],
    boundaries: [{ type: "pec", surface: "trace" }, { type: "absorbing" }],
    ports: [5, 6, 7, 8].map((tag) => ({
      type: "lumped",
      resistance: 56.02,
      strips: [
        { surface: tag, direction: [0, 1, 0] },
        { surface: tag + 4, direction: [0, -1, 0] },
      ],
    })),
    // A wide band makes the pulse short.
    monitors: [
      {
        type: "s-parameters",
        name: "s",
        frequencies: [1e9, 2e9, 10e9, 60e9],
        excite: [1],
        tolerance: 2e-2,
      },
    ],
  });
  const { f, S21_re, S21_im } = table("s");
  return PALACE.flatMap(([frequency, expected]) => {
    const row = f.indexOf(frequency);
    const phase = (180 / Math.PI) * Math.atan2(S21_im[row], S21_re[row]);
    const what = `Coplanar line, order ${order}, ${frequency / 1e9} GHz: S21's phase`;
    const matched = (-360 * frequency * LINE.length * Math.sqrt(LINE.permittivity)) / C0;
    return [
      { what, value: phase, unit: "°" },
      { what: `${what}, less Palace's`, value: phase - expected, unit: "°" },
      {
        what: `${what}, against a matched line's`,
        value: Math.abs(phase / matched - 1),
        atMost: 0.05,
        unit: "%",
      },
    ];
  });
}

export const study: Study = async ({ coarse }) => {
  if (coarse) return [await resonance(1)];
  const own = await resonance(2);
  if (existsSync(file)) return [own, ...(await phases(1))];
  console.warn(`Palace's lines are left out, since there is no ${file}.`);
  return [own];
};
