/** Ports with curved triangles: a plug in a round guide, and a step in a coaxial line. */
import type { CylinderShape } from "../../../src/mesh/generate/options.ts";
import type { CaseOptions } from "../../../src/node/index.ts";
import { Z0 } from "../../../src/physics/constants.ts";
import { stepCapacitance } from "../../closed-forms/coaxial-step.ts";
import { type Complex, scaled } from "../../closed-forms/complex.ts";
import {
  guidedWave,
  line,
  scattering,
  shunt,
  type Wave,
  worstError,
} from "../../closed-forms/networks.ts";
import { type Finding, simulate, type Study } from "../study.ts";

/** The first zero of J₁′. */
const TE11 = 1.8411837813;

function rod(name: string, radius: number, from: number, to: number, hole = false): CylinderShape {
  return { type: "cylinder", name, radius, from: [0, 0, from], to: [0, 0, to], hole };
}

/** Shapes within a round metal tube, in mm. */
function tube(
  radius: number,
  length: number,
  cells: [number, number],
  shapes: CylinderShape[],
): CaseOptions["mesh"] {
  const half = 1.15 * radius;
  const [min, max] = [[-half, -half, 0] as const, [half, half, length] as const];
  const metal = { type: "box", name: "metal", min, max, hole: true } as const;
  return {
    unit: "mm",
    box: {
      min,
      max,
      cells: [cells[0], cells[0], cells[1]],
      shapes: [metal, rod("air", radius, 0, length), ...shapes],
    },
  };
}

async function roundGuide(coarse: boolean): Promise<Finding[]> {
  const { table, summary } = await simulate({
    mesh: tube(10, 18, [4, 3], [rod("plug", 10, 6, 12)]),
    order: coarse ? 2 : 3,
    materials: [{ region: "plug", epsilon: 2 }],
    ports: ["zmin", "zmax"].map((surface) => ({ type: "waveguide", surface, modes: 2 })),
    monitors: [
      {
        type: "s-parameters",
        name: "s",
        frequencies: { from: 9.7e9, to: 11.4e9 },
        excite: coarse ? [1] : undefined,
      },
    ],
  });
  const expected = (f: number): Record<string, Complex> => {
    const [air, plug] = [1, 2].map((epsilon) => guidedWave("TE", TE11 / 0.01, epsilon, f));
    const { S11, S21 } = scattering(
      [air, plug, air].map((wave) => line(wave, 6e-3)),
      air.impedance,
    );
    const first: Record<string, Complex> = { S11, S21: [0, 0], S31: S21, S41: [0, 0] };
    return coarse ? first : { ...first, S22: S11, S42: S21 };
  };
  const { ports } = summary.monitors.s as { ports: { cutoff: number }[] };
  const cutoff = (TE11 * 299792458) / (2 * Math.PI * 0.01);
  return [
    {
      what: "Round guide: TE11 cut-off",
      value: Math.abs(ports[0].cutoff / cutoff - 1),
      atMost: 1e-4,
    },
    {
      what: "Round guide with a plug: worst complex S",
      value: worstError(table("s"), expected),
      atMost: 5e-3,
    },
  ];
}

async function coaxialStep(): Promise<Finding[]> {
  const [thin, thick, outer, length] = [1.52, 2.3, 3.5, 5];
  const { table, summary } = await simulate({
    mesh: tube(
      outer,
      2 * length,
      [7, 6],
      [rod("pin", thin, 0, length, true), rod("pin", thick, length, 2 * length, true)],
    ),
    order: 3,
    precision: "single",
    ports: ["zmin", "zmax"].map((surface) => ({ type: "waveguide", surface })),
    monitors: [
      { type: "s-parameters", name: "s", frequencies: { from: 0.5e9, to: 16e9 }, excite: [1] },
    ],
  });
  const capacitance = stepCapacitance(1e-3 * thin, 1e-3 * thick, 1e-3 * outer);
  const wave = (inner: number, f: number): Wave => {
    const { impedance, gamma } = guidedWave("TE", 0, 1, f);
    return { impedance: scaled(impedance, Math.log(outer / inner) / (2 * Math.PI)), gamma };
  };
  const expected = (f: number): Record<string, Complex> => {
    const [first, second] = [wave(thin, f), wave(thick, f)];
    const step = shunt([0, -1 / (2 * Math.PI * f * capacitance(f))]);
    const sections = [line(first, 1e-3 * length), step, line(second, 1e-3 * length)];
    const { S11, S21 } = scattering(sections, first.impedance, second.impedance);
    return { S11, S21 };
  };
  const { ports } = summary.monitors.s as { ports: { impedance: number }[] };
  const impedance = (Z0 * Math.log(outer / thin)) / (2 * Math.PI);
  return [
    {
      what: "Coaxial line: impedance",
      value: Math.abs(ports[0].impedance / impedance - 1),
      atMost: 1e-3,
    },
    {
      what: "Step in a coaxial line: worst complex S",
      value: worstError(table("s"), expected),
      atMost: 5e-3,
    },
  ];
}

export const study: Study = async ({ coarse }) => [
  ...(await roundGuide(coarse)),
  ...(coarse ? [] : await coaxialStep()),
];
