/** The pattern of an antenna or a scatterer, from a surface round it. */
import { atKey, InputError } from "../../base/errors.ts";
import { dot, norm, subtract, vectorAt } from "../../base/vector.ts";
import type { Selector } from "../../mesh/groups.ts";
import { freeEdges, isClosed } from "../../mesh/sides.ts";
import { C0 } from "../../physics/constants.ts";
import { drivenPorts } from "../../physics/ports.ts";
import { deviceOf, type Problem } from "../../physics/problem.ts";
import type { Headline, Monitor } from "../../solver/monitor.ts";
import type { Plot } from "../../solver/plot.ts";
import type { Solution } from "../../solver/solution.ts";
import { formatNumber, formatQuantity } from "../../output/labels.ts";
import { followPortPower } from "../ports/power.ts";
import { balanceWarnings, isLossless, NUMERICAL_LOSS } from "./balance.ts";
import type { Complex } from "./complex.ts";
import { Exterior, type WallOptions } from "./exterior.ts";
import { describeSpace, requireWayOut, spaceOutside } from "./far-space.ts";
import { halfSpacePowers, type HalfSpaces, type Powers, presentPowers } from "./half-spaces.ts";
import { copiesOfMesh, isBehindGround } from "./images.ts";
import type { FarField } from "./layered-radiation.ts";
import { obstacleWarnings } from "./obstacles.ts";
import { facesOf, type OrientedFace, outwards } from "./orient.ts";
import { patternImage } from "./pattern-image.ts";
import { type Angles, inDecibels, patternPlots, type Quantity, someOf } from "./patterns.ts";
import { intensityOf, requireMedium, soleWave } from "./power.ts";
import { circularParts, radiate, type Space, sphericalFrame } from "./radiation.ts";
import { type Analysis, Spectra, type SpectralOptions } from "./spectra.ts";
import { SurfaceCurrents } from "./surface-currents.ts";
import { SurfaceFields } from "./surface.ts";

interface FarFieldOptions extends SpectralOptions, Angles, WallOptions {
  surface: Selector;
  numericalAperture?: number;
}

/** The figures of one direction and frequency, by their columns' headings. */
type Row = Record<string, number>;

const DEGREE = Math.PI / 180;
const MOST_ROWS = 200_000;

const NO_FIELD: FarField = { re: [0, 0, 0], im: [0, 0, 0], intensity: 0 };

const RCS = { key: "rcs", label: "radar cross-section", unit: "m²" };
const DIRECTIVITY = { key: "directivity", label: "directivity" };
const GAIN = { key: "gain", label: "gain" };
const REALISED_GAIN = { key: "realisedGain", label: "realised gain" };

export function farFieldMonitor(solution: Solution, options: FarFieldOptions): Monitor {
  const { theta, phi, frequencies } = options;
  if (theta.length * phi.length * frequencies.length > MOST_ROWS) {
    throw new InputError(`There may be up to ${MOST_ROWS} rows: use fewer angles or frequencies.`);
  }
  const spectra = new Spectra(solution, options);
  const wave = soleWave(spectra);
  const { exterior, space } = examineSurface(spectra, options);
  const { planes } = exterior;
  const copies = copiesOfMesh(planes);
  const surface = new SurfaceFields(spectra, exterior.surface);
  const portPower = followPortPower(spectra);
  const quantities: Quantity[] = wave
    ? [RCS]
    : [DIRECTIVITY, ...(portPower ? [GAIN, REALISED_GAIN] : [])];
  const aperture = options.numericalAperture;
  const points = surface.nodes.map(({ point }) => point);

  /** At one of the frequencies: the row of any direction, in degrees, and the powers of the whole device. */
  function patternAt(
    index: number,
    known?: HalfSpaces,
  ): { rowAt: (theta: number, phi: number) => Row; powers?: Powers } {
    const f = frequencies[index];
    const fields = wave ? surface.split(index, wave).scattered : surface.simulated(index);
    const port = portPower?.(index);
    const towards = radiate(surface.nodes, fields, f, space);
    const total = copies * surface.power(fields);
    const halves =
      known ??
      (space.stack || aperture
        ? halfSpacePowers(space, towards, { frequency: f, points, aperture })
        : undefined);
    // Layers guide or absorb some of what crosses the surface.
    const radiated = (space.stack ? halves!.up + halves!.down : total) / copies;
    const rowAt = (theta: number, phi: number): Row => {
      const [direction, ...across] = sphericalFrame(theta * DEGREE, phi * DEGREE);
      const far = isBehindGround(planes, direction) ? NO_FIELD : towards(direction);
      const [Etheta, Ephi] = across.map((axis): Complex => [dot(far.re, axis), dot(far.im, axis)]);
      // The power that the mesh's share of an isotropic radiator with this intensity would take.
      const isotropic = (4 * Math.PI * far.intensity) / copies;
      return {
        f,
        theta,
        phi,
        Etheta_re: Etheta[0],
        Etheta_im: Etheta[1],
        Ephi_re: Ephi[0],
        Ephi_im: Ephi[1],
        intensity: far.intensity,
        directivity: isotropic / radiated,
        ...(wave && { rcs: (4 * Math.PI * far.intensity) / intensityOf(wave) }),
        ...(port && {
          gain: isotropic / port.accepted,
          realisedGain: isotropic / port.incident,
          efficiency: radiated / port.accepted,
          totalEfficiency: radiated / port.incident,
        }),
        ...circularParts(Etheta, Ephi),
      };
    };
    return { rowAt, powers: halves && { ...halves, total } };
  }

  /** An antenna is pictured at whichever of the drawn frequencies its pattern is strongest. */
  const drawable = someOf(frequencies).map(([, frequency]) => frequency);
  const currents = wave ? undefined : new SurfaceCurrents(solution, drawable, spectra, points);
  function pictures(rows: Row[], drawn: Quantity, powers: Powers[]): Plot[] {
    const { key } = quantities.at(-1)!;
    const candidates = rows.filter(({ f }) => drawable.includes(f));
    if (!currents || candidates.length === 0) return [];
    const { f } = candidates.reduce((most, row) => (row[key] > most[key] ? row : most));
    const index = frequencies.indexOf(f);
    const { rowAt } = patternAt(index, powers[index]);
    const title = `${options.name} at ${spectra.format(f)}`;
    const width = points.reduce(
      (most, point) => Math.max(most, norm(subtract(point, points[0]))),
      0,
    );
    return [
      ...patternImage(
        `${title}: ${drawn.label} in 3D`,
        drawn.label,
        (width * f) / C0,
        (...angles) => rowAt(...angles)[drawn.key],
      ),
      ...currents.image(`${title}: current on the metal`, f),
    ];
  }

  const monitor = spectra.monitor(() => {
    const powers: Powers[] = [];
    const rows = [...frequencies.keys()].flatMap((index) => {
      const pattern = patternAt(index);
      if (pattern.powers) powers.push(pattern.powers);
      return phi.flatMap((around) => theta.map((down) => pattern.rowAt(down, around)));
    });
    const columns = Object.fromEntries(
      Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]),
    );
    const driven = new Set(spectra.driven.map((index) => frequencies[index]));
    const sound = driven.size > 0 ? rows.filter(({ f }) => driven.has(f)) : rows;
    const peaks = quantities.map((quantity) => peakOf(spectra, sound, quantity));
    const perFrequency = (key: string): number[] =>
      frequencies.map((_, i) => rows[i * theta.length * phi.length][key]);
    const efficiency =
      portPower &&
      efficiencies(spectra, space, perFrequency("efficiency"), perFrequency("totalEfficiency"));
    const halves =
      powers.length > 0 ? presentPowers(spectra, powers, wave && intensityOf(wave)) : undefined;
    const drawn = portPower ? GAIN : quantities[0];
    return {
      columns,
      tables: halves?.tables,
      results: Object.assign(
        {},
        ...peaks.map(({ result }) => result),
        efficiency?.results,
        halves?.results,
      ),
      headlines: [
        ...peaks.map(({ headline }) => headline),
        ...(efficiency?.headlines ?? []),
        ...(halves?.headlines ?? []),
        ...describeSpace(exterior, space, frequencies[0]),
      ],
      observables: quantities.map(({ key, label, unit }) => ({
        label,
        unit,
        values: sound.map((row) => row[key]),
      })),
      plots: [
        ...patternPlots(
          spectra,
          options,
          drawn,
          columns,
          (index) => patternAt(index, powers[index]).rowAt,
        ),
        ...(halves?.plots ?? []),
        ...(efficiency?.plots ?? []),
      ],
      pictures: () => pictures(sound, drawn, powers),
      warnings: efficiency?.warnings,
    };
  });
  return currents?.alongWith(monitor) ?? monitor;
}

/** Requires a surface that is closed, alone or with its images, and warns of all that is outside it. */
function examineSurface(
  spectra: Spectra,
  options: FarFieldOptions,
): { exterior: Exterior; space: Space } {
  const problem = deviceOf(spectra.solution.problem);
  const wave = soleWave(spectra);
  const oriented = atKey(["surface"], () => enclosure(problem, options.surface));
  const exterior = new Exterior(problem, oriented, wave, options);
  return atKey(["surface"], () => {
    const { mesh } = problem;
    const rim = freeEdges(
      mesh,
      oriented.map(({ face }) => face),
    );
    const isOnPlane = (edge: number[]): unknown =>
      exterior.planeThrough(edge.map((end) => vectorAt(mesh.vertices, end)));
    if (!rim.every(isOnPlane)) throw notClosed();
    const space = spaceOutside(exterior);
    if (wave && space.medium) requireMedium(wave, space.medium);
    if (space.stack) requireWayOut(space.stack, spectra.frequencies);
    spectra.warn(...obstacleWarnings(exterior, space, `the far field of "${options.name}"`));
    return { exterior, space };
  });
}

function enclosure(problem: Problem, surface: Selector): OrientedFace[] {
  const faces = facesOf(problem, surface);
  try {
    return outwards(problem, faces);
  } catch (error) {
    throw error instanceof InputError && !isClosed(problem.mesh, faces) ? notClosed() : error;
  }
}

function notClosed(): InputError {
  return new InputError(
    "A far field needs a closed surface, round all that radiates or scatters. It may end only on " +
      "plane pec, pmc or lossy walls that have the whole mesh on one side, and are at right angles to each other.",
  );
}

function peakOf(
  spectra: Spectra,
  rows: Row[],
  { key, label, unit }: Quantity,
): { result: object; headline: Headline } {
  const best = rows.reduce((most, row) => (row[key] > most[key] ? row : most));
  const { [key]: value, f: frequency, theta, phi } = best;
  const size = unit
    ? formatQuantity(value, unit)
    : `${formatNumber(value)} (${inDecibels(value).toFixed(2)} dBi)`;
  const where = `${spectra.format(frequency)}, θ = ${formatNumber(theta)}°, φ = ${formatNumber(phi)}°`;
  return {
    result: { [`peak${key[0].toUpperCase()}${key.slice(1)}`]: { value, frequency, theta, phi } },
    headline: [`largest ${label}`, `${size} at ${where}`],
  };
}

/** The radiated power over what the port accepts, and over what falls on it. */
function efficiencies(
  spectra: Spectra,
  { stack }: Space,
  efficiency: number[],
  totalEfficiency: number[],
): Omit<Analysis, "columns"> {
  const named = { "radiation efficiency": efficiency, "total efficiency": totalEfficiency };
  const { problem } = spectra.solution;
  const mustVanish = !stack && isLossless(problem, drivenPorts(problem.sources)[0].faces);
  const missing = efficiency.map((share) => 1 - share);
  return {
    results: spectra.peaks({ efficiency, totalEfficiency }),
    headlines: Object.entries(named).map(([label, values]) => spectra.headline(label, values, "%")),
    plots: spectra.plot("efficiency", { label: "share of the port's power" }, named),
    warnings: balanceWarnings(spectra, missing, {
      whole: "the power that the port accepts",
      mustVanish,
      tolerance: NUMERICAL_LOSS,
    }),
  };
}
