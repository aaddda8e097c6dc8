/**
 * Time to a given error in a sphere's scattering cross-section, against Meep. Both get one thread and
 * the two planes of symmetry, and set-up counts. Only runs that were made are reported.
 */
import {
  type Discretisation,
  largestRelativeGap,
  mieSeries,
  QUARTERS,
  quarterSphere,
  type Sphere,
} from "../examples/validation/quarter-sphere.ts";
import { createSimulation } from "../src/node/index.ts";
import { askPython, NO_MEEP } from "./python.ts";
import { figure, type Row, type Settings } from "./table.ts";

const MATERIALS: Record<string, Sphere["material"]> = {
  glass: { epsilon: 2.25 },
  "Drude metal": { epsilon: 1, poles: [{ type: "drude", plasmaFrequency: 350e6, damping: 25e6 }] },
};

/** Of the largest relative error at 16 frequencies from 100 to 250 MHz. */
const TARGETS = [1e-2, 1e-3];

/** Each code goes on to finer runs until it meets the last target, or a run takes this many seconds. */
const PATIENCE = 60;

const DISCRETISATIONS: Discretisation[] = [
  { order: 2, cells: 2, pmlCells: 1, reflection: 1e-1, decay: 1e-5 },
  { order: 3, cells: 2, pmlCells: 1, reflection: 3e-2, decay: 1e-5 },
  { order: 3, cells: 2, pmlCells: 2, reflection: 1e-2, decay: 1e-7 },
  { order: 3, cells: 3, pmlCells: 2, reflection: 1e-2, decay: 1e-8 },
  { order: 4, cells: 2, pmlCells: 2, reflection: 1e-2, decay: 1e-8 },
  { order: 4, cells: 3, pmlCells: 2, reflection: 1e-3, decay: 1e-9 },
];

/** Meep's cells in a metre. */
const RESOLUTIONS = [8, 12, 16, 20, 24, 32, 40, 48, 56, 64];

interface Run {
  name: string;
  order?: number;
  scattering: number[];
  seconds: number;
}

type Judged = Run & { error: number };

export async function* meepSpheres({ quick }: Settings): AsyncGenerator<Row> {
  for (const [name, material] of Object.entries(MATERIALS).slice(0, quick ? 1 : undefined)) {
    const sphere: Sphere = { radius: 0.5, material, band: [100e6, 250e6] };
    const frequencies = Array.from({ length: 16 }, (_, i) => 100e6 + 10e6 * i);
    const exact = frequencies.map((frequency) => mieSeries(sphere, frequency).scattering);
    const most = quick ? 1 : undefined;
    const ours = await refine(DISCRETISATIONS.slice(0, most), exact, (one) => ourRun(sphere, one));
    const theirs = await refine(RESOLUTIONS.slice(0, most), exact, (one) =>
      meepRun(sphere, frequencies, one),
    );
    if (theirs.length === 0) console.error(NO_MEEP);

    const group = `Time to an error in the scattering cross-section of a sphere of ${name}`;
    for (const target of quick ? TARGETS.slice(0, 1) : TARGETS) {
      const [our, their] = [ours, theirs].map((runs) => bestFor(target, runs));
      for (const run of their ? [our!, their] : [our!]) {
        const isMet = run.error <= target;
        yield {
          group,
          name: `${100 * target}%${isMet ? "" : " not met"}: ${run.name}, ${figure(100 * run.error)}%`,
          order: run.order,
          value: run.seconds,
          unit: "s",
          ...(run === their &&
            isMet &&
            our!.error <= target && { ratio: [run.seconds / our!.seconds, "× ours"] }),
        };
      }
    }
  }
}

async function refine<Fineness>(
  finenesses: Fineness[],
  exact: number[],
  solve: (fineness: Fineness) => Promise<Run> | Run | undefined,
): Promise<Judged[]> {
  const runs: Judged[] = [];
  for (const fineness of finenesses) {
    const run = await solve(fineness);
    if (!run) break;
    const error = largestRelativeGap(run.scattering, exact);
    runs.push({ ...run, error });
    if (error <= TARGETS.at(-1)! || run.seconds > PATIENCE) break;
  }
  return runs;
}

/** The fastest run that meets a target, or else the one that comes nearest. */
function bestFor(target: number, runs: Judged[]): Judged | undefined {
  const excess = ({ error }: Judged): number => Math.max(error - target, 0);
  return runs.toSorted((a, b) => excess(a) - excess(b) || a.seconds - b.seconds)[0];
}

async function ourRun(sphere: Sphere, discretisation: Discretisation): Promise<Run> {
  const simulation = await createSimulation({
    ...quarterSphere(sphere, discretisation),
    threads: 1,
  });
  await simulation.run();
  // The report is not drawn, since Meep makes none.
  const summary = simulation.summary();
  const { series } = simulation.plots().find((plot) => plot.kind === "lines")!;
  simulation.dispose();
  const { setup, stepping, output } = summary.seconds;
  return {
    name: `maxwell-dg, ${summary.elements} elements`,
    order: discretisation.order,
    scattering: Array.from(
      series.find(({ name }) => name === "scattering")!.y,
      (area) => QUARTERS * area,
    ),
    seconds: setup + stepping + output,
  };
}

function meepRun(
  { radius, material }: Sphere,
  frequencies: number[],
  resolution: number,
): Run | undefined {
  const request = { radius, material, frequencies, resolution };
  const [run] = askPython<Omit<Run, "name">>("meep_spheres.py", request) ?? [];
  return run && { ...run, name: `Meep, ${resolution} cells per metre` };
}
