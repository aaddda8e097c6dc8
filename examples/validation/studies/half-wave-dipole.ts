/** The strip dipole of examples/, against a wire of a quarter of its width in radius. It needs Gmsh. */
import { fileURLToPath } from "node:url";
import { type Complex, minus, over, plus, scaled } from "../../closed-forms/complex.ts";
import { wireDipole } from "../../closed-forms/wire.ts";
import { readExample } from "../../example.ts";
import { type Finding, simulate, type Study } from "../study.ts";

const WIRE = { length: 0.15, radius: 1e-3, gap: 4e-3 };
const SEGMENTS = 40;

/** Of a half-wave dipole with a sinusoidal current. */
const THIN_DIRECTIVITY = 1.641;

/** In MHz: within 1% of the 934 that the method of moments gives. */
const RESONANCE = { atLeast: 925, atMost: 943 };

/** From the impedance at each of some ascending frequencies, among which is 1 GHz. */
function impedanceFindings(what: string, f: number[], Z: Complex[]): Finding[] {
  const [resistance, reactance] = Z[f.findIndex((frequency) => frequency > 0.9999e9)];
  const row = Z.findIndex(([, part]) => part > 0);
  const share = Z[row][1] / (Z[row][1] - Z[row - 1][1]);
  const between = (before: number, after: number): number => after + share * (before - after);
  return [
    {
      what: `${what}: resonance`,
      value: between(f[row - 1], f[row]) / 1e6,
      ...RESONANCE,
      unit: "MHz",
    },
    {
      what: `${what}: resistance there`,
      value: between(Z[row - 1][0], Z[row][0]),
      atLeast: 65,
      atMost: 77,
      unit: "Ω",
    },
    { what: `${what}: resistance at half a wave`, value: resistance, unit: "Ω" },
    { what: `${what}: reactance at half a wave`, value: reactance, unit: "Ω" },
  ];
}

/** For a port that stands for 73 Ω. */
function fromTable(what: string, { f, S11_re, S11_im }: Record<string, number[]>): Finding[] {
  const impedances = f.map((_, row) => {
    const S = [S11_re[row], S11_im[row]] as const;
    return scaled(over(plus([1, 0], S), minus([1, 0], S)), 73);
  });
  return impedanceFindings(what, f, impedances);
}

/** An eighth has half of the voltage and a quarter of the current. */
async function octant(order: number): Promise<Finding[]> {
  const { table } = await simulate({
    mesh: { file: fileURLToPath(new URL("../dipole-octant.geo", import.meta.url)), unit: "mm" },
    order,
    precision: "single",
    boundaries: [
      { type: "pec", surface: "metal" },
      { type: "pmc", surface: "sides" },
      { type: "absorbing" },
    ],
    ports: [{ type: "lumped", surface: "feed", direction: [0, 0, 1], resistance: 2 * 73 }],
    monitors: [
      {
        type: "s-parameters",
        name: "s",
        frequencies: { from: 2e7, to: 2e9, count: 199 },
        tolerance: 1e-2,
      },
    ],
  });
  return fromTable(`An eighth at order ${order}`, table("s"));
}

export const study: Study = async ({ coarse }) => {
  const f = [0.9e9, 0.92e9, 0.94e9, 0.96e9, 1e9];
  const wires = f.map((frequency) => wireDipole(WIRE, frequency, SEGMENTS));
  const findings = impedanceFindings(
    "Method of moments",
    f,
    wires.map(({ impedance }) => impedance),
  );
  for (const order of coarse ? [2] : [2, 3]) findings.push(...(await octant(order)));
  if (coarse) return findings;

  const { table } = await simulate(readExample("dipole"));
  const directivity = Math.max(...table("pattern").directivity);
  const references = {
    "the method of moments": wires.at(-1)!.directivity,
    "a thin dipole's": THIN_DIRECTIVITY,
  };
  return [
    ...findings,
    ...fromTable("The example", table("s")),
    ...Object.entries(references).map(([name, expected]) => ({
      what: `The example: directivity against ${name}`,
      value: Math.abs(directivity / expected - 1),
      atMost: 0.01,
      unit: "%",
    })),
  ];
};
