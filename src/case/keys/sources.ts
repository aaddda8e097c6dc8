/** `sources`: what drives the field. */
import * as z from "zod/mini";
import { atKey, InputError, type Key } from "../../base/errors.ts";
import {
  dot,
  formatVector,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../base/vector.ts";
import { faceArea, outwardNormal } from "../../mesh/geometry.ts";
import { selectElements } from "../../mesh/groups.ts";
import { hostsOf } from "../../mesh/hosts.ts";
import { PointLocator } from "../../mesh/locate.ts";
import type { Material } from "../../physics/material.ts";
import { inlets, type Domain } from "../../physics/problem.ts";
import {
  currentSource,
  dipoleSource,
  planeWaveSource,
  type Source,
} from "../../physics/sources.ts";
import { outsideMesh } from "../../solver/sites.ts";
import type { Files } from "../files.ts";
import {
  described,
  fieldIn,
  list,
  nonZeroVector,
  selector,
  vectorIn,
  nonZeroVectorIn,
} from "../values.ts";
import { mediumAt, resolveTfsf, withAbsorbingWalls } from "./tfsf.ts";
import { resolveSignal, signalSchema } from "./signal.ts";

/** Vectors typed with three digits, such as 0.707, count as being at right angles. */
const ROUNDING = 2e-3;

const tfsfSurface = described(
  "The surface that it comes in through, with the scattered field alone outside. By default, all absorbing faces.",
  z.optional(selector),
);

const planeWave = z.strictObject({
  type: z.literal("plane-wave"),
  direction: described("Where it travels to. Its length does not matter.", nonZeroVector),
  polarization: described(
    "E for a signal of 1, at right angles to the direction. V/m.",
    nonZeroVectorIn("V/m"),
  ),
  origin: described(
    "Where the wave is the signal with no delay: [0, 0, 0] by default. Metres.",
    z.optional(vectorIn("m")),
  ),
  signal: signalSchema,
  surface: tfsfSurface,
});

const incident = z.strictObject({
  type: z.literal("incident"),
  E: described("Formulas in x, y, z and t. V/m.", fieldIn("V/m")),
  H: described("Formulas in x, y, z and t. A/m.", fieldIn("A/m")),
  surface: tfsfSurface,
  direction: described("Which way it crosses a flat surface.", z.optional(nonZeroVector)),
});

const current = z.strictObject({
  type: z.literal("current"),
  density: described("Formulas in x, y, z and t. A/m².", fieldIn("A/m²")),
  signal: z.prefault(signalSchema, 1),
  region: described("Where it flows: everywhere by default.", z.optional(selector)),
});

const dipole = z.strictObject({
  type: z.literal("dipole"),
  at: described("The point, in metres.", vectorIn("m")),
  moment: described(
    "Its current times its length, for a signal of 1. A·m.",
    nonZeroVectorIn("A·m"),
  ),
  signal: signalSchema,
});

const source = z.discriminatedUnion("type", [planeWave, incident, current, dipole]);

export const sourcesSchema = list(source);

export function resolveSources(
  specs: z.output<typeof sourcesSchema>,
  domain: Domain,
  files: Files,
): Source[] {
  const locator = new PointLocator(domain.mesh);
  return specs.map((spec, i) => resolveSource(spec, ["sources", i], domain, files, locator));
}

function resolveSource(
  spec: z.output<typeof source>,
  key: Key,
  domain: Domain,
  files: Files,
  locator: PointLocator,
): Source {
  if (spec.type === "incident") {
    const { E, H, surface, direction } = spec;
    if (surface === undefined) return { incident: { field: { E, H } } };
    const way = atKey([...key, "surface"], () => resolveTfsf(domain, surface, direction));
    return { incident: { field: { E, H }, ...way } };
  }
  const signal = resolveSignal(spec.signal, [...key, "signal"], files);
  if (spec.type === "plane-wave") {
    const direction = normalize(spec.direction);
    const polarization = atKey([...key, "polarization"], () =>
      transverse(spec.polarization, direction, "the direction of travel"),
    );
    const { surface, origin = [0, 0, 0] } = spec;
    const wave = { direction, polarization, origin };
    if (surface === undefined)
      return planeWaveSource({ ...wave, medium: medium(domain, direction) }, signal);
    return atKey([...key, "surface"], () => {
      const way = resolveTfsf(domain, surface, direction);
      const material = mediumAt(domain, way.faces);
      const faces = withAbsorbingWalls(domain, way, material);
      return planeWaveSource({ ...wave, medium: material, ...faces }, signal);
    });
  }
  if (spec.type === "dipole") {
    const hosts = hostsOf(domain.mesh, locator, scale(spec.at, 1 / domain.metresPerUnit));
    if (hosts.length > 0) return dipoleSource({ at: spec.at, moment: spec.moment, hosts }, signal);
    const { reason } = outsideMesh(`The point ${formatVector(spec.at)}`, domain);
    throw new InputError(reason, { key: [...key, "at"] });
  }
  const { density, region } = spec;
  if (region === undefined) return currentSource({ density, signal });
  const elements = atKey([...key, "region"], () => selectElements(domain.mesh, region));
  return currentSource({ density, signal, elements });
}

/** `vector`, which must be at right angles to the unit vector `axis`, without its rounding. */
export function transverse(vector: Vec3, axis: Vec3, axisName: string): Vec3 {
  const along = dot(vector, axis);
  const across = subtract(vector, scale(axis, along));
  if (Math.abs(along) <= ROUNDING * norm(vector)) return across;
  const isParallel = norm(across) <= ROUNDING * norm(vector);
  throw new InputError(
    `It must be perpendicular to ${axisName}, ${formatVector(axis)}, but ` +
      (isParallel ? "it lies along it." : `only its part ${formatVector(across)} is.`),
  );
}

/** The material that most of a wave comes in through; with no way in, the commonest. */
function medium(domain: Domain, direction: Vec3): Material {
  const shares = domain.materials.map(() => 0);
  for (const face of inlets(domain)) {
    const facing = 1 - dot(outwardNormal(domain.mesh, face), direction);
    shares[domain.materialOf[face >> 2]] += faceArea(domain.mesh, face) * facing ** 2;
  }
  if (shares.every((share) => share === 0)) domain.materialOf.forEach((index) => shares[index]++);
  return domain.materials[shares.indexOf(Math.max(...shares))];
}
