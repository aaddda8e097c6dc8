/** Random fields fade on seeded random graded meshes with poles, a PML, periodic faces and curved elements. */
import type { Region } from "../../../src/mesh/mesh.ts";
import { type CaseOptions, createSimulation } from "../../../src/node/index.ts";
import { C0 } from "../../../src/physics/constants.ts";
import { bent, elementsWhere, gradedBox, randomNumbers } from "../graded-meshes.ts";
import type { Finding, Study } from "../study.ts";

/** The top layer of cells is the PML, which begins here. */
const FRONT = 0.7;

/** How often the energy is measured. */
const SAMPLES = 200;

function randomCase(
  seed: number,
  order: number,
  scheme: "multirate" | "auto" | "lsrk134" | "lsrk254" | "lsrk354",
): CaseOptions {
  const random = randomNumbers(seed);
  const widths = (): number[] => [1, 1, 1].map(() => 8 ** -random());
  const below = widths();
  const layer = (below.reduce((a, b) => a + b) * (1 - FRONT)) / FRONT;
  const box = gradedBox([widths(), widths(), [...below, layer]]);
  const kinds = elementsWhere(box, ([, , z]) => z < FRONT).reduce<number[][]>(
    (lists, element) => (lists[Math.floor(6 * random())]?.push(element), lists),
    [[], [], []],
  );
  const regions: Region[] = ["metal", "resonant", "dense"].map((name, i) => ({
    tag: i + 1,
    name,
    elements: Uint32Array.from(kinds[i]),
  }));
  regions.push({ tag: 4, name: "layer", elements: elementsWhere(box, ([, , z]) => z > FRONT) });
  // From poles that hardly matter to those that set their elements' steps. Nothing damps them.
  const frequency = (): number => C0 * 30 ** random();
  const noise = [0, 1, 2].map(() => (): number => random() - 0.5);
  return {
    mesh: { ...bent(box, 0.03, FRONT), regions },
    order,
    materials: [
      { region: "metal", poles: [{ type: "drude", plasmaFrequency: frequency(), damping: 0 }] },
      {
        region: "resonant",
        poles: [{ type: "lorentz", deltaEpsilon: 1, frequency: frequency(), damping: 0 }],
      },
      { region: "dense", epsilon: 1 + 15 * random(), conductivity: 0.01 },
    ],
    pml: { region: "layer" },
    boundaries: [{ type: "periodic", surface: ["xmin", "xmax"] }],
    initial: { E: [noise[0], noise[1], noise[2]] },
    time: { end: 1e-4, scheme },
    threads: 1,
  };
}

/**
 * The peak energy in the run's second half over that in its second quarter, and how many levels it has.
 * Undamped modes trade energy with the PML's own unknowns, so a stable run gives about 1 or less.
 */
async function growth(options: CaseOptions, shortestSteps: number): Promise<[number, number]> {
  const simulation = await createSimulation(options);
  try {
    const { levels } = simulation.summary().stepping!;
    const steps = Math.ceil((shortestSteps * levels[0].timeStep) / simulation.timeStep / SAMPLES);
    const energies: number[] = [];
    while (energies.length < SAMPLES) {
      await simulation.step(steps);
      energies.push(simulation.energy());
    }
    const [early, late] = [energies.slice(SAMPLES / 4, SAMPLES / 2), energies.slice(SAMPLES / 2)];
    return [Math.max(...late) / Math.max(...early), levels.length];
  } finally {
    simulation.dispose();
  }
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const runs = coarse ? [1] : [1, 2, 1, 2, 3, 1];
  for (const [seed, order] of runs.entries()) {
    const [value, levels] = await growth(randomCase(seed, order, "multirate"), coarse ? 4000 : 1e5);
    findings.push({
      what: `Late over early peak energy: order ${order}, ${levels} levels`,
      value,
      atMost: 1.25,
    });
  }
  // These count their stages, of which each is as much work as a step above.
  for (const [scheme, stages] of coarse
    ? []
    : ([
        ["lsrk134", 13],
        ["lsrk254", 25],
        ["lsrk354", 35],
      ] as const)) {
    const [value] = await growth(randomCase(stages, 1, scheme), 1e5 / stages);
    findings.push({ what: `The same with ${scheme}, at order 1`, value, atMost: 1.25 });
  }
  return findings;
};
