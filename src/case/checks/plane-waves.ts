/** A plane wave must be a solution on every face that it comes in through or runs along. */
import { cross, dot, formatVector, norm, scale } from "../../base/vector.ts";
import { centroid, faceCentroid, faceVertex, outwardNormal } from "../../mesh/geometry.ts";
import { OUTSIDE } from "../../mesh/mesh.ts";
import { evaluator, type Expression } from "../../physics/expression.ts";
import { isDispersive, isSameMedium } from "../../physics/material.ts";
import { Condition, inlets, type Problem } from "../../physics/problem.ts";
import {
  isBeam,
  type PlaneWave,
  planeWaveOf,
  polarizationsOf,
  slowness,
} from "../../physics/sources.ts";
import { isParallel } from "../../physics/waves/frame.ts";
import { firstContact, missesRun } from "../keys/timing.ts";
import { hertz, liesOnBounds, sheetFaces, type Subject } from "./check.ts";

/** The tolerance, as a sine, for a field to count as normal to a wall, or a wave to a periodic cell. */
const TILT = 0.01;

/** The share of a period by which a wave's phase across a periodic cell may miss a whole one. */
const PHASE_MISMATCH = 0.005;

/** A check of each plane wave, which is given the wave's name. */
function eachWave(
  check: (
    wave: PlaneWave,
    name: string,
    subject: Subject,
    signal: Expression,
  ) => string | undefined,
): (subject: Subject) => string[] {
  return (subject) =>
    subject.problem.sources.flatMap((source, index) => {
      const wave = planeWaveOf(source);
      return (wave && check(wave, `sources[${index}]`, subject, source.signal!)) ?? [];
    });
}

const wrongInlet = eachWave((wave, name, { problem }) => {
  if (wave.totalField) return;
  const odd = inlets(problem).find((face) => !isInMedium(problem, face >> 2, wave));
  if (odd === undefined) return;
  return (
    `${name} also comes in through absorbing faces of another material, near ` +
    `${formatVector(faceCentroid(problem.mesh, odd))}, which then send out a false wave. ` +
    'Name the wall that it enters by as its "surface". It then follows the layers that the other walls cross.'
  );
});

/** A pulse whose `origin` lies so far from the mesh that the run misses it. */
const mistimedPulse = eachWave((wave, name, { problem }, signal) => {
  if (
    problem.initial ||
    isBeam(wave) ||
    !missesRun(problem, { signal, incident: wave }, problem.endTime)
  )
    return;
  const { point, delay } = firstContact(problem, wave);
  return (
    `The pulse of ${name} meets the mesh ${delay < 0 ? "before the run begins" : "after the run has ended"}, ` +
    `since it is timed at its "origin", ${formatVector(wave.origin)} m. ` +
    `Put that where the wave first meets the mesh, at ${formatVector(point)} m.`
  );
});

const poorTable = eachWave(({ warning }, name) => warning && `${name} ${warning}`);

const lossyInlet = eachWave((wave) => {
  if (!isDispersive(wave.medium)) return;
  return (
    "A plane wave comes in through a material with conductivity or poles, but takes no account of them. " +
    "Let it in through a material without."
  );
});

/** Materials and conducting sheets where the mesh holds the scattered field alone. */
const unlitBodies = eachWave((wave, name, { problem }) => {
  const { mesh } = problem;
  const { totalField } = wave;
  if (!totalField || wave.stack) return;
  const element = totalField.findIndex((isLit, at) => !isLit && !isInMedium(problem, at, wave));
  const inPml = new Set(problem.pml?.elements);
  const sheets = sheetFaces(problem);
  const face = mesh.neighbours.findIndex(
    (other, face) =>
      !totalField[face >> 2] &&
      !inPml.has(face >> 2) &&
      (other !== OUTSIDE || !liesOnBounds(mesh, face)) &&
      (sheets.has(face) || !suits(problem, face, wave)),
  );
  if (element < 0 && face < 0) return;
  const [body, place] =
    element >= 0 ? ["material", centroid(mesh, element)] : ["conductor", faceCentroid(mesh, face)];
  return (
    `The ${body} near ${formatVector(place)} lies outside the surface of ${name}, ` +
    "so the wave does not fall on it. Put all bodies within the surface."
  );
});

/** Walls that meet the faces where a wave comes in. Several waves may suit a wall together, as images. */
const unsuitedWalls = eachWave((wave, name, { problem }) => {
  const { mesh, conditions, sources } = problem;
  if (sources.filter(({ incident }) => incident).length > 1) return;
  const corners = (face: number): number[] => [0, 1, 2].map((i) => faceVertex(mesh, face, i));
  const rim = new Set([...(wave.faces ?? inlets(problem))].flatMap(corners));
  const wall = mesh.neighbours.findIndex(
    (other, face) =>
      other === OUTSIDE &&
      !suits(problem, face, wave) &&
      corners(face).filter((vertex) => rim.has(vertex)).length > 1,
  );
  if (wall < 0) return;
  return (
    `The ${conditions[wall] === Condition.pec ? "pec" : "pmc"} wall near ` +
    `${formatVector(faceCentroid(mesh, wall))} meets the faces that ${name} comes in through, and ` +
    "does not suit it, so what arrives is no plane wave. Such a wall must be periodic, pec across E " +
    'or pmc across H; walls are pec unless "boundaries" names them. A wave with a "surface" includes its ' +
    "reflection from one ground plane."
  );
});

/** Periodic faces have no phase shift, so the wave's delay across the cell must be whole periods. */
const obliqueInCell = eachWave((wave, name, { settings, problem, spectrum }, signal) => {
  const periodic = settings.boundaries.filter(({ type }) => type === "periodic");
  if (
    isBeam(wave) ||
    periodic.length === 0 ||
    periodic.some((item) => "oblique" in item && item.oblique)
  )
    return;
  for (const period of problem.mesh.periods ?? []) {
    if (Math.abs(dot(wave.direction, period)) < TILT * norm(period)) continue;
    const delay = Math.abs(dot(slowness(wave), scale(period, problem.metresPerUnit)));
    const misfit = spectrum.monitored.find((frequency) => {
      const turns = frequency * delay;
      return Math.abs(turns - Math.max(1, Math.round(turns))) > PHASE_MISMATCH;
    });
    const fits = spectrum.monitored.length > 0 ? !misfit : repeats(signal, delay, problem.endTime);
    if (fits) continue;
    return (
      `${name} meets the periodic cell at an angle, and fits it only at multiples of ${hertz(1 / delay)}, ` +
      `so the results are wrong${misfit ? ` at ${hertz(misfit)}` : ""}. ` +
      'Add "oblique: true" to the periodic boundary.'
    );
  }
});

export function checkWaves(subject: Subject): string[] {
  const checks = [
    wrongInlet,
    lossyInlet,
    mistimedPulse,
    unlitBodies,
    unsuitedWalls,
    obliqueInCell,
    poorTable,
  ];
  return checks.flatMap((check) => check(subject));
}

/** Whether a signal is steady towards the `end`, with the given period. */
function repeats(signal: Expression, period: number, end: number): boolean {
  const valueAt = evaluator(signal);
  const peak = (size: (t: number) => number, from: number): number =>
    Math.max(
      ...Array.from({ length: 997 }, (_, i) => Math.abs(size(from + ((end - from) * i) / 996))),
    );
  const value = (t: number): number => valueAt(0, 0, 0, t);
  const late = peak(value, 0.9 * end);
  const change = peak((t) => value(t + period) - value(t), 0.9 * end);
  const slope = peak((t) => value(t + period / 97) - value(t), 0.9 * end);
  // A wave that is far longer than the cell also changes little in a period, but it does not fit.
  return (
    late > 0.01 * peak(value, 0) && change < Math.min(2 * Math.PI * PHASE_MISMATCH * late, slope)
  );
}

function isInMedium({ materials, materialOf }: Problem, element: number, wave: PlaneWave): boolean {
  const material = materials[materialOf[element]];
  return material === wave.medium || isSameMedium(material, wave.medium);
}

/** Whether the wave meets a face's condition: n × E = 0 on a pec face, and n × H = 0 on a pmc one. */
function suits({ mesh, conditions }: Problem, face: number, wave: PlaneWave): boolean {
  const condition = conditions[face];
  if (condition !== Condition.pec && condition !== Condition.pmc) return true;
  const normal = outwardNormal(mesh, face);
  if (wave.stack?.ground && isParallel(normal, wave.stack.normal)) return true;
  return polarizationsOf(wave).every((E) => {
    const field = condition === Condition.pec ? E : cross(wave.direction, E);
    return norm(cross(normal, field)) < TILT * norm(field);
  });
}
