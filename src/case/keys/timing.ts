/** When the incident waves meet the mesh, wherever that stands. */
import { dot, scale, type Vec3 } from "../../base/vector.ts";
import { faceCorners } from "../../mesh/geometry.ts";
import { apply, substitute, variable } from "../../physics/expression.ts";
import { type Domain, inlets } from "../../physics/problem.ts";
import {
  delayAt,
  type PlaneWave,
  planeWaveOf,
  planeWaveSource,
  type Source,
} from "../../physics/sources.ts";
import { Waveform } from "../../physics/waveform.ts";

/** The corner of its faces that a wave meets first, in metres, and by how many seconds it lags its signal there. */
export function firstContact(domain: Domain, wave: PlaneWave): { point: Vec3; delay: number } {
  let first = { point: wave.origin, delay: Infinity };
  for (const face of wave.faces ?? inlets(domain)) {
    for (const corner of faceCorners(domain.mesh, face)) {
      const point = scale(corner, domain.metresPerUnit);
      const delay = delayAt(wave, point);
      if (delay < first.delay) first = { point, delay };
    }
  }
  return first.delay < Infinity ? first : { ...first, delay: 0 };
}

/** Whether the top half of a wave's pulse meets the mesh before the run, or after it. */
export function missesRun(domain: Domain, source: Source, end: number): boolean {
  const { delay } = firstContact(domain, planeWaveOf(source)!);
  const waveform = new Waveform(source.signal!);
  return (
    end < Infinity && waveform.peak([-delay, end - delay]).size < waveform.peak([0, end]).size / 2
  );
}

/** The lag after which the first of some plane waves meets the mesh with its signal's start. */
export function lagToMeetMesh(domain: Domain, waves: PlaneWave[]): number {
  return -Math.min(...waves.map((wave) => firstContact(domain, wave).delay));
}

/** The lag that makes an oblique cell's time t − a·(x − origin), with the first wave's origin. */
export function lagOfCell([first]: Source[], a: Vec3): number {
  return dot(a, planeWaveOf(first)!.origin);
}

/** The sources, with the waves' signals `lag` seconds later. Spectra are divided by these, and so keep their phase. */
export function delayed(sources: Source[], lag: number): Source[] {
  if (lag === 0) return sources;
  const time = apply("subtract", variable("t"), lag);
  return sources.map((source) => {
    const wave = planeWaveOf(source);
    return wave ? planeWaveSource(wave, substitute(source.signal!, "t", time)) : source;
  });
}
