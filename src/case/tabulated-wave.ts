/** Gives a field in time to the waves that have no closed form for it: on layers, circular, or in a beam. */
import { add, scale, type Vec3 } from "../base/vector.ts";
import { curvedIndex } from "../mesh/element-map.ts";
import { faceArea, faceCorners, longestEdge } from "../mesh/geometry.ts";
import { formatPercent, formatQuantity } from "../output/labels.ts";
import { C0 } from "../physics/constants.ts";
import { superpose } from "../physics/field.ts";
import { type Domain, inlets } from "../physics/problem.ts";
import {
  delayAt,
  isBeam,
  planeWaveOf,
  planeWaveSource,
  polarizationsOf,
  type Source,
} from "../physics/sources.ts";
import { beamField } from "../physics/waves/beam.ts";
import { layeredField, rangeOf } from "../physics/waves/layered-wave.ts";
import { quadratureOf } from "../physics/waves/quadrature.ts";
import { facesWhere } from "../physics/waves/find-walls.ts";
import { type Needs, sampleSignal, signalOf, startingAt } from "../physics/waves/sampled-signal.ts";
import { firstContact } from "./keys/timing.ts";

/** What the table depends on, of the rest of the case. Times are in seconds. */
export interface RunOfWave {
  order: number;
  end: number;
  /** The end that the run had before it was put off. */
  firstEnd: number;
  monitored: number[];
  /** Whether there is an initial field, and whether that or the exact one is the incident field. */
  hasPast: boolean;
  fillsMesh: boolean;
  /** Whether no other source must keep in step with it. */
  isAlone: boolean;
}

/** Of the interpolation. A beam's table has an axis more, and nothing subtracts the beam from the results. */
const TOLERANCE = { plane: 3e-5, beam: 5e-4 };

/** A long time step folds the error in time into the band, where 3e-5 would be 1% of a weak absorption. */
const PLANE_TOLERANCE_IN_TIME = 2e-6;

/** An axial ratio that is this far above 1 is worth a warning. */
const ELLIPTIC = 0.01;

/** A curved face keeps within this share of its element's longest edge of its corners. */
const BULGE = 0.25;

export function tabulatedWave(domain: Domain, source: Source, run: RunOfWave): Source {
  const wave = planeWaveOf(source)!;
  const { end, monitored, hasPast } = run;
  const faces = [...(wave.faces ?? inlets(domain))];
  if (faces.length === 0) return source;
  const everywhere = wave.totalField ?? Uint8Array.from(domain.materialOf, () => 1);
  const points = hullOf(domain, run.fillsMesh ? facesWhere(everywhere, () => true) : faces);
  const [earliest, latest] = rangeOf(points.map((point) => delayAt(wave, point)));
  const needs: Needs = {
    from: hasPast ? -latest : -firstContact(domain, wave).delay,
    to: end - earliest,
    hasPast,
    monitored,
    resolved: ((run.order + 1) * C0) / (2 * typicalSize(domain, faces)),
    tolerance: TOLERANCE[isBeam(wave) ? "beam" : "plane"],
    ...(!isBeam(wave) && { toleranceInTime: PLANE_TOLERANCE_IN_TIME }),
  };
  const found = sampleSignal(source.signal!, needs);
  if (!found) return source;
  const { band, endless, isSmoothed } = found;
  const mayWait = isSmoothed && run.isAlone && !hasPast;
  const sampled = mayWait ? startingAt(needs.from, found.sampled) : found.sampled;
  // Spectra must be divided by what comes in.
  const signal = isSmoothed ? signalOf(sampled) : source.signal!;
  const second =
    wave.quadrature && quadratureOf(sampled, band, needs, run.firstEnd - latest, endless);

  const tabulation = {
    signals: second ? [sampled, second.sampled] : [sampled],
    band,
    points,
    end,
  };
  const field = isBeam(wave)
    ? beamField(wave, tabulation)
    : wave.stack
      ? layeredField(wave, wave.stack, tabulation)
      : superpose(
          [signal, signalOf(second!.sampled)].map(
            (part, i) =>
              planeWaveSource({ ...wave, polarization: polarizationsOf(wave)[i] }, part).incident!
                .field,
          ),
        );
  const { error = 0, frequency = 0 } = second?.worst ?? {};
  const warning =
    `is not quite circular: at ${formatQuantity(frequency, "Hz")} its two parts are ${formatPercent(error)} off. That frequency's ` +
    'period is too long for the pulse. Raise "time.end" and the signal\'s "delay", or use a modulated signal.';
  return {
    signal,
    incident: {
      ...wave,
      field: { ...field, jumps: Boolean(wave.stack) },
      ...(error > ELLIPTIC && { warning }),
    },
  };
}

/** Points, in metres, whose hull holds some faces. */
function hullOf({ mesh, metresPerUnit }: Domain, faces: number[]): Vec3[] {
  const AXES: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const points = faces.flatMap((face) => {
    const corners = faceCorners(mesh, face);
    if (curvedIndex(mesh, face >> 2) < 0) return corners;
    const reach = BULGE * longestEdge(mesh, face >> 2);
    return corners.flatMap((corner) =>
      AXES.flatMap((axis) => [reach, -reach].map((step) => add(corner, scale(axis, step)))),
    );
  });
  return points.map((point) => scale(point, metresPerUnit));
}

/** The median size of some faces, in metres. */
function typicalSize({ mesh, metresPerUnit }: Domain, faces: number[]): number {
  const areas = Float64Array.from(faces, (face) => faceArea(mesh, face)).sort();
  return Math.sqrt(2 * areas[areas.length >> 1]) * metresPerUnit;
}
