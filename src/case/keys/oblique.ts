/** `oblique: true`: a periodic cell that follows a plane wave's angle, in the time t′ = t − a·x. */
import { InputError } from "../../base/errors.ts";
import {
  add,
  dot,
  formatVector,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../base/vector.ts";
import { centroid } from "../../mesh/geometry.ts";
import { C0 } from "../../physics/constants.ts";
import { isAnisotropic, refractiveIndex } from "../../physics/material.ts";
import type { Domain, Problem } from "../../physics/problem.ts";
import {
  isBeam,
  type PlaneWave,
  planeWaveOf,
  planeWaveSource,
  slowness,
  type Source,
} from "../../physics/sources.ts";

/** Slownesses that differ by less than this share of 1/c₀ are the same. */
const ROUND_OFF = 1e-9;

/** The step shrinks as 1 − c|a|/n. This is its least value, which a wave has at 87°. */
const LEAST_MARGIN = 1.3e-3;

/** The slowness a along the cell, and the sources in its time. At normal incidence nothing changes. */
export function inObliqueCell(
  domain: Domain,
  sources: Source[],
): Pick<Problem, "sources" | "slowness"> {
  if (!domain.oblique) return { sources };
  const waves = sources.map(planeWaveOf);
  const first = waves.find(Boolean);
  if (!first) {
    const reason =
      '"oblique: true" follows the angle of a plane wave, but there is none. Add one, or leave it out.';
    throw new InputError(reason, { key: ["boundaries"] });
  }
  const beam = waves.findIndex((wave) => wave && isBeam(wave));
  if (beam >= 0) {
    const reason =
      'A beam has many angles, so an oblique cell cannot follow it. Leave out "oblique: true".';
    throw new InputError(reason, { key: ["sources", beam] });
  }
  const alongCell = (wave: PlaneWave): Vec3 =>
    projection(slowness(wave), domain.mesh.periods ?? []);
  const a = alongCell(first);
  waves.forEach((wave, index) => {
    if (C0 * norm(subtract(a, wave ? alongCell(wave) : [0, 0, 0])) <= ROUND_OFF) return;
    throw new InputError(
      "An oblique cell delays each of its copies by one plane wave's angle, so all of its sources must be " +
        "plane waves with the same angle along it. Give this source a run of its own.",
      { key: ["sources", index] },
    );
  });
  if (C0 * norm(a) <= ROUND_OFF) return { sources };
  requireCarried(domain, first, a, waves.indexOf(first));
  return {
    slowness: a,
    sources: sources.map(({ signal }, i) => planeWaveSource({ ...waves[i]!, shift: a }, signal!)),
  };
}

/** The mass matrix is positive definite only where a front is slower than the wave's trace along the cell. */
function requireCarried(domain: Domain, wave: PlaneWave, a: Vec3, source: number): void {
  const { mesh, materials, materialOf } = domain;
  const place = (index: number): string => formatVector(centroid(mesh, materialOf.indexOf(index)));
  const crystal = materials.findIndex(isAnisotropic);
  if (crystal >= 0) {
    throw new InputError(
      `An oblique cell cannot hold an anisotropic material, such as that near ${place(crystal)}. Light it head on.`,
      { key: ["materials"] },
    );
  }
  const indices = materials.map(refractiveIndex);
  const [least, own] = [Math.min(...indices), refractiveIndex(wave.medium)];
  const along = C0 * norm(a);
  if (along <= (1 - LEAST_MARGIN) * least) return;

  const degrees = (index: number): string =>
    `${((180 / Math.PI) * Math.asin(Math.min(1, index / own))).toFixed(1)}°`;
  const material = materials[indices.indexOf(least)];
  const hasPoles = material.poles?.length;
  const cause =
    least === own
      ? "The time step vanishes towards grazing incidence."
      : `The material near ${place(indices.indexOf(least))} has an index of ${Number(least.toPrecision(4))}` +
        `${hasPoles ? " above its poles" : ""}, so its critical angle is ${degrees(least)}. Beyond that, its ` +
        "fields would run ahead of the wave, which no march in time can follow.";
  throw new InputError(
    `An oblique cell cannot carry this wave, at ${degrees(along)}. ${cause} Keep the angle below ` +
      `${degrees((1 - LEAST_MARGIN) * least)}${least === own ? "" : ", or let the wave come from the side of the lower index"}.`,
    { key: ["sources", source, "direction"] },
  );
}

/** The part of `vector` that lies in the span of `periods`. */
function projection(vector: Vec3, periods: readonly Vec3[]): Vec3 {
  const axes: Vec3[] = [];
  const inSpan = (v: Vec3): Vec3 =>
    axes.reduce<Vec3>((sum, axis) => add(sum, scale(axis, dot(axis, v))), [0, 0, 0]);
  for (const period of periods) {
    const rest = subtract(period, inSpan(period));
    // A hexagonal cell has three periods in one plane.
    if (norm(rest) > 1e-6 * norm(period)) axes.push(normalize(rest));
  }
  return inSpan(vector);
}
