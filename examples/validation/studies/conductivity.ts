/** Lossy cavities and good conductors, against closed forms. */
import { type CaseOptions, createSimulation } from "../../../src/node/index.ts";
import { C0, EPS0, MU0, Z0 } from "../../../src/physics/constants.ts";
import { type Finding, simulate, type Study } from "../study.ts";
import { slabErrors } from "./poles.ts";

const COPPER = 5.8e7;

/** A unit square's lowest mode in a lossy filling, while it falls to a third: relative L² errors. */
async function cavity(coarse: boolean): Promise<Finding[]> {
  const [epsilon, conductivity, end] = [2, 3e-3, 4 / C0];
  const decay = conductivity / (2 * epsilon * EPS0);
  const omega = Math.sqrt((2 * (Math.PI * C0) ** 2) / epsilon - decay ** 2);
  const fading = `exp(-${decay}*t)`;
  const electric = `${fading} * (cos(${omega}*t) - ${decay / omega}*sin(${omega}*t))`;
  const magnetic = `${Math.PI / (MU0 * omega)} * ${fading} * sin(${omega}*t)`;
  const mode = {
    E: [0, 0, `${electric} * sin(pi*x) * sin(pi*y)`],
    H: [`-${magnetic} * sin(pi*x) * cos(pi*y)`, `${magnetic} * cos(pi*x) * sin(pi*y)`, 0],
  } as const;
  const cells = coarse ? 4 : 6;
  const { summary } = await simulate({
    mesh: { box: { max: [1, 1, 1 / cells], cells: [cells, cells, 1] } },
    order: 4,
    materials: [{ epsilon, conductivity }],
    initial: mode,
    exact: mode,
    time: { end },
  });
  const { E, H } = summary.errors!;
  const [cos, sin] = [Math.cos(omega * end), Math.sin(omega * end)];
  const share = (cos - (decay / omega) * sin) ** 2 + (1 + (decay / omega) ** 2) * sin ** 2;
  const energy = ((epsilon * EPS0) / (8 * cells)) * Math.exp(-2 * decay * end) * share;
  return [
    {
      what: "Lossy cavity: relative error of the fields, in the energy norm",
      value: Math.sqrt((epsilon * EPS0 * E ** 2 + MU0 * H ** 2) / (2 * energy)),
      atMost: 1e-4,
    },
    {
      what: "Lossy cavity: relative error of the energy",
      value: Math.abs(summary.energy.final / energy - 1),
      atMost: 1e-4,
    },
  ];
}

/** Half a wave between a perfect wall and a block of copper, whose skin is 5 µm in cells of 25 cm. */
async function copperWall(): Promise<Finding[]> {
  const frequency = C0 / 2;
  const options: CaseOptions = {
    mesh: {
      box: {
        max: [0.25, 0.25, 1.25],
        cells: [1, 1, 5],
        shapes: [{ type: "box", name: "wall", min: [0, 0, 1], max: [1, 1, 2] }],
      },
    },
    order: 4,
    boundaries: [{ surface: ["ymin", "ymax"], type: "pmc" }],
    initial: { E: ["sin(pi*z) * (z < 1)", 0, 0] },
    time: { end: 5 / frequency },
  };
  const materials = [{ region: "wall", conductivity: COPPER, skinFrequency: frequency }];
  const lossy = await createSimulation({ ...options, materials });
  await lossy.run({ until: 1 / frequency });
  const [start, before] = [lossy.time, lossy.energy()];
  await lossy.run();
  const perTrip = Math.log(before / lossy.energy()) / ((lossy.time - start) * frequency);
  const resistance = Math.sqrt((Math.PI * frequency * MU0) / COPPER);
  lossy.dispose();
  // With this scheme, only stability limits the step.
  const time = { ...options.time, scheme: "lsrk54" } as const;
  const [copper, empty] = [
    await createSimulation({ ...options, materials, time }),
    await createSimulation({ ...options, time }),
  ];
  const ratio = copper.timeStep / empty.timeStep;
  for (const simulation of [copper, empty]) simulation.dispose();
  return [
    { what: "Copper wall: time step over that in vacuum", value: ratio, atLeast: 0.8 },
    {
      what: "Copper wall: error of the absorbed share, 4Rs/Z0",
      value: Math.abs(perTrip / ((4 * resistance) / Z0) - 1),
      atMost: 0.02,
      unit: "%",
    },
  ];
}

/** A sheet two skin depths thick, whose charge relaxes faster than a step. */
async function thickSheet(coarse: boolean): Promise<Finding[]> {
  const band = Array.from({ length: 11 }, (_, i) => 0.5e9 + i * 1e8);
  const resolution = { cells: coarse ? 2 : 3, order: coarse ? 2 : 3, periods: 1 };
  const [, value] = await slabErrors(
    { epsilon: 1, mu: 1, conductivity: 100 },
    3e-3,
    band,
    resolution,
  );
  const what = "Conducting sheet: largest relative error of transmission";
  return [{ what, value, atMost: 1e-4, unit: "%" }];
}

export const study: Study = async ({ coarse }) => [
  ...(await cavity(coarse)),
  ...(await copperWall()),
  ...(coarse ? [] : await thickSheet(coarse)),
];
