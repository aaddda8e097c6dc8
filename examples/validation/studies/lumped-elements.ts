/** A 50 Ω parallel-plate line between lumped ports, with a resistor, an inductor or a capacitor. */
import { type CaseOptions, createSimulation } from "../../../src/node/index.ts";
import { Z0 } from "../../../src/physics/constants.ts";
import { type Complex, over } from "../../closed-forms/complex.ts";
import {
  guidedWave,
  line,
  scattering,
  series,
  shunt,
  worstError,
} from "../../closed-forms/networks.ts";
import { type Finding, simulate, type Study } from "../study.ts";

interface Circuit {
  resistance?: number;
  inductance?: number;
  capacitance?: number;
}

type Placing = "series" | "shunt";

/** In mm. A series element's gap is small, since its own capacitance is not in the closed form. */
const SIZES = {
  shunt: { height: 5, length: 40 },
  series: { height: 0.25, length: 4 },
};

const CIRCUITS: [name: string, circuit: Circuit][] = [
  ["75 Ω", { resistance: 75 }],
  ["5 nH", { inductance: 5e-9 }],
  ["2 pF", { capacitance: 2e-12 }],
  ["200 Ω, 5 nH and 5 pF", { resistance: 200, inductance: 5e-9, capacitance: 5e-12 }],
];

const EXTREMES: [name: string, circuit: Circuit][] = [
  ["0.1 Ω", { resistance: 0.1 }],
  ["1 pH", { inductance: 1e-12 }],
  ["1 fF", { capacitance: 1e-15 }],
];

export function lineCase(placing: Placing, circuit?: Circuit): CaseOptions {
  const { height, length } = SIZES[placing];
  const [width, middle] = [(height * Z0) / 50, length / 2];
  const [part, direction] =
    placing === "shunt"
      ? ([{ min: [middle, 0, 0], max: [middle, width, height] }, [0, 0, 1]] as const)
      : ([
          { min: [middle - height, 0, height], max: [middle + height, width, height] },
          [1, 0, 0],
        ] as const);
  return {
    mesh: {
      unit: "mm",
      box: {
        max: [length, width, height],
        cells: [2, 1, 1],
        surfaces: [{ name: "part", ...part }],
      },
    },
    order: placing === "shunt" ? 2 : 1,
    boundaries: [
      { type: "pmc", surface: ["ymin", "ymax"] },
      ...(circuit ? [{ type: "lumped" as const, surface: "part", direction, ...circuit }] : []),
    ],
    ports: ["xmin", "xmax"].map((surface) => ({ type: "lumped", surface, direction: [0, 0, 1] })),
    monitors: [
      {
        type: "s-parameters",
        name: "s",
        frequencies: { from: 0.05e9, to: 2e9, count: 40 },
        excite: [1],
      },
    ],
  };
}

async function errorOf(placing: Placing, circuit: Circuit): Promise<number> {
  const { resistance = Infinity, inductance = Infinity, capacitance = 0 } = circuit;
  const { table } = await simulate(lineCase(placing, circuit));
  return worstError(table("s"), (f): Record<string, Complex> => {
    const omega = 2 * Math.PI * f;
    const impedance = over(
      [1, 0],
      [1 / resistance, omega * capacitance - 1 / (omega * inductance)],
    );
    const wave = { impedance: [50, 0] as const, gamma: guidedWave("TE", 0, 1, f).gamma };
    const half = line(wave, 0.5e-3 * SIZES[placing].length);
    const { S11, S21 } = scattering([half, { series, shunt }[placing](impedance), half], [50, 0]);
    return { S11, S21 };
  });
}

async function stepOf(options: CaseOptions): Promise<number> {
  const simulation = await createSimulation(options);
  const { timeStep } = simulation;
  simulation.dispose();
  return timeStep;
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const cases = {
    shunt: [...(coarse ? CIRCUITS.slice(-1) : CIRCUITS), ...EXTREMES.slice(coarse ? -1 : 0)],
    series: coarse ? CIRCUITS.slice(0, 1) : CIRCUITS,
  };
  for (const placing of ["shunt", "series"] as const) {
    for (const [name, circuit] of cases[placing]) {
      const what = `Line with ${name} in ${placing}: worst complex S`;
      findings.push({
        what,
        value: await errorOf(placing, circuit),
        atMost: placing === "shunt" ? 1e-4 : 3e-3,
      });
    }
  }
  const plain = await stepOf(lineCase("shunt"));
  for (const [name, circuit] of EXTREMES) {
    const value = (await stepOf(lineCase("shunt", circuit))) / plain;
    findings.push({ what: `Time step with ${name}, over that without`, value, atLeast: 2 / 3 });
  }
  return findings;
};
