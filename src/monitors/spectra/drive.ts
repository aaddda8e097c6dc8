/** What the sources will do during a run: when they end, and whether the steps can follow them. */
import { scale } from "../../base/vector.ts";
import { centroid, faceCentroid } from "../../mesh/geometry.ts";
import { product } from "../../physics/expression.ts";
import { inlets } from "../../physics/problem.ts";
import type { Source } from "../../physics/sources.ts";
import { Waveform } from "../../physics/waveform.ts";
import type { Solution } from "../../solver/solution.ts";
import { formatPercent, formatQuantity } from "../../output/labels.ts";
import { activity, followsSignal, MOST_CHECKED, Signal, SILENT } from "./signal.ts";

export { followsSignal, Signal, type Signalled } from "./signal.ts";

/** A formula in space and time is sampled at up to so many points, and so many times in all. */
const MOST_POINTS = 256;
const MOST_EVALUATIONS = 2 ** 22;

/** The steps may miss this share of a signal without a warning. */
const MISSED = 0.02;

/** Of the signals that have a spike, a jump or a tone that is too short for the time step. */
export function unresolvedSignals(solution: Solution): string[] {
  return solution.problem.sources.flatMap((source, index) => {
    if (!followsSignal(source) || source.ports) return [];
    const { share, time } = new Signal(solution, source).defect();
    if (!(share > MISSED)) return [];
    return [
      `The signal of sources[${index}] changes faster than steps of ${formatQuantity(solution.timeStep, "s")} ` +
        `can follow: they miss ${formatPercent(share)} of it, most of all near ${formatQuantity(time, "s")}. ` +
        'Results in time are off by as much. Smooth the signal, or give a shorter "time.step".',
    ];
  });
}

/** When the last source falls silent for good, in seconds; Infinity if the run ends first. */
export function endOfSources(solution: Solution): number {
  const ends = solution.problem.sources.map((source) =>
    followsSignal(source) ? new Signal(solution, source).end : endOfFormula(solution, source),
  );
  return Math.max(0, ...ends);
}

function endOfFormula(solution: Solution, { incident, current }: Source): number {
  const { problem, steps, timeStep } = solution;
  const { mesh, metresPerUnit, materialOf } = problem;
  const [field, items, centre] = current
    ? [
        current.density.map((part) => product(1, part, current.signal)),
        current.elements ?? [...materialOf.keys()],
        centroid,
      ]
    : [incident!.field.E, incident!.faces ?? inlets(problem), faceCentroid];
  const length = Math.min(
    items.length,
    MOST_POINTS,
    Math.max(8, Math.floor(MOST_EVALUATIONS / steps)),
  );
  const places = Array.from({ length }, (_, i) =>
    scale(centre(mesh, items[Math.floor(((i + 0.5) * items.length) / length)]), metresPerUnit),
  );
  const parts = places.flatMap((place) => field.map((part) => new Waveform(part, place)));
  const run = [0, steps * timeStep] as const;
  const peak = Math.max(...parts.map((part) => part.peak(run).size));
  const ends = parts.map((part) => part.extent(run, (SILENT / 10 / parts.length) * peak)?.[1] ?? 0);
  const searched = Math.min(steps, Math.ceil(Math.max(...ends) / timeStep));
  const size = (step: number): number =>
    parts.reduce((sum, part) => sum + Math.abs(part.at(step * timeStep)), 0);
  const [, last] = searched > 4 * MOST_CHECKED ? [0, searched] : activity(size, [0, searched]);
  return last >= 0 && last < steps - 1 ? (last + 1) * timeStep : Infinity;
}
