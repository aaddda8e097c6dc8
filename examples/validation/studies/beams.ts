/** A Gaussian beam's width at its focus, and how circular a circular wave is. */
import { add, scale, type Vec3 } from "../../../src/base/vector.ts";
import type { CaseOptions } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { type Finding, simulate, type Study } from "../study.ts";

const WAVELENGTH = 1e-6;

type Table = Record<string, number[]>;

/** The phasor of E along a unit vector, in a row of a `spectrum`. */
function along(table: Table, row: number, unit: Vec3): number[] {
  return ["re", "im"].map((part) =>
    unit.reduce((sum, share, i) => sum + share * table[`E${"xyz"[i]}_${part}`][row], 0),
  );
}

/** A beam with a waist of one wavelength, focused at the centre of a box. E lies along y. */
async function focus(degrees: number, way: "a wall" | "a closed surface"): Promise<Finding[]> {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => part((degrees * Math.PI) / 180));
  const across: Vec3[] = [
    [cosine, 0, -sine],
    [0, 1, 0],
  ];
  const points = [[0, 0, 0] as Vec3, ...across.map((unit) => scale(unit, WAVELENGTH))].map(
    (point) => add(point, [0, 1e-9, 0]),
  );
  const box = { min: [-1.2, 0, -0.8], max: [1.2, 1.2, 0.8] } as const;
  const { table } = await simulate({
    mesh: {
      unit: "um",
      box: {
        min: [-1.6, 0, -1.2],
        max: [1.6, 1.6, 1.2],
        cells: [8, 4, 6],
        surfaces: [{ name: "around", ...box }],
      },
    },
    order: 3,
    threads: 1,
    precision: "single",
    boundaries: [{ type: "pec", surface: "ymin" }, { type: "absorbing" }],
    sources: [
      {
        type: "gaussian-beam",
        surface: way === "a wall" ? "zmin" : "around",
        direction: [sine, 0, cosine],
        polarization: "y",
        focus: [0, 0, 0],
        waist: WAVELENGTH,
        signal: { type: "modulated", frequency: C0 / WAVELENGTH, bandwidth: "250 THz" },
      },
    ],
    time: { end: "100 fs", decay: 1e-6 },
    monitors: points.map((at, i) => ({
      type: "spectrum",
      name: `at${i}`,
      at,
      frequencies: C0 / WAVELENGTH,
    })),
  } as CaseOptions);
  const [centre, ...edges] = points.map((_, i) => along(table(`at${i}`), 0, [0, 1, 0]));
  // E = exp(−ρ²/w²) gives w from its value at ρ = λ.
  const widths = edges.map(
    (edge) => 1 / Math.sqrt(-Math.log(Math.hypot(...edge) / Math.hypot(...centre))),
  );
  const name = `A beam at ${degrees}° through ${way}`;
  return [
    {
      what: `${name}: width`,
      value: Math.max(...widths.map((width) => Math.abs(width - 1))),
      atMost: 0.02,
      unit: "%",
    },
    {
      what: "  E at the focus, with its phase",
      value: Math.hypot(centre[0] - 1, centre[1]),
      atMost: 0.02,
      unit: "%",
    },
  ];
}

/** The worst axial ratio of a right-handed wave along z. One that turns the wrong way has a negative one. */
async function circular(
  name: string,
  signal: object,
  keys: { frequencies: unknown; window?: unknown },
  end: string,
): Promise<Finding> {
  const { table } = await simulate({
    mesh: { box: { max: [0.25, 0.25, 1], cells: [1, 1, 4] } },
    order: 3,
    threads: 1,
    boundaries: [{ surface: ["zmin", "zmax"], type: "absorbing" }, { type: "periodic" }],
    sources: [{ type: "plane-wave", direction: "z", polarization: "right", signal }],
    time: { end },
    monitors: [{ type: "spectrum", at: [0.1, 0.12, 0.6], ...keys }],
  } as CaseOptions);
  const spectrum = table("spectrum");
  const ratios = spectrum.f.map((_, row) => {
    const [[a, b], [c, d]] = [along(spectrum, row, [1, 0, 0]), along(spectrum, row, [0, 1, 0])];
    // Ex + i Ey is the part whose E turns from x to y.
    const [right, left] = [Math.hypot(a - d, b + c), Math.hypot(a + d, b - c)];
    return (right + left) / (right - left);
  });
  const value = ratios.reduce((worst, ratio) =>
    Math.abs(ratio - 1) > Math.abs(worst - 1) ? ratio : worst,
  );
  return { what: `Axial ratio less 1, ${name}`, value: value - 1, atLeast: 0, atMost: 0.01 };
}

export const study: Study = async ({ coarse }) => {
  const band = (from: number, to: number): { frequencies: object } => ({
    frequencies: { from, to, count: 21 },
  });
  const findings = [
    await circular(
      "a pulse from 25 to 375 MHz",
      { type: "modulated", frequency: 2e8, bandwidth: 3.5e8 },
      band(25e6, 375e6),
      "40 ns",
    ),
    await circular(
      "a Gaussian, from 30 to 300 MHz",
      { type: "gaussian", bandwidth: 3e8 },
      band(3e7, 3e8),
      "100 ns",
    ),
    await circular(
      "a steady sine",
      { type: "ramped-sine", frequency: 2e8 },
      { frequencies: 2e8, window: ["30 ns", "50 ns"] },
      "50 ns",
    ),
    ...(await focus(35, "a closed surface")),
  ];
  if (!coarse) findings.push(...(await focus(0, "a wall")), ...(await focus(35, "a wall")));
  return findings;
};
