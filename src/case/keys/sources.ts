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
import { selectRegions } from "../../mesh/groups.ts";
import type { Material } from "../../physics/material.ts";
import type { Problem } from "../../physics/problem.ts";
import type { Source } from "../../physics/sources.ts";
import type { Files } from "../files.ts";
import { converted, described, fieldFormula, list, selector, triple, vector } from "../values.ts";
import { inlets } from "./boundaries.ts";
import { resolveSignal, signalSchema } from "./signal.ts";

/** Vectors typed with three digits, such as 0.707, count as being at right angles. */
const ROUNDING = 2e-3;

const nonZero = converted(vector, (given) => {
  if (norm(given) > 0) return given;
  throw new InputError("It must not be zero.");
});

const planeWave = z.strictObject({
  type: z.literal("plane-wave"),
  direction: described("Where it travels to. Its length does not matter.", nonZero),
  polarization: described("E for a signal of 1, at right angles to the direction. V/m.", nonZero),
  origin: described(
    "Where the wave is the signal with no delay. Metres.",
    z.prefault(vector, [0, 0, 0]),
  ),
  signal: signalSchema,
});

const incident = z.strictObject({
  type: z.literal("incident"),
  E: described("Formulas in x, y, z and t. V/m.", triple(fieldFormula)),
  H: described("Formulas in x, y, z and t. A/m.", triple(fieldFormula)),
});

const current = z.strictObject({
  type: z.literal("current"),
  density: described("Formulas in x, y, z and t. A/m².", triple(fieldFormula)),
  signal: z.prefault(signalSchema, 1),
  region: described("Where it flows: everywhere by default.", z.optional(selector)),
});

const source = z.discriminatedUnion("type", [planeWave, incident, current]);

export const sourcesSchema = list(source);

/** The part of a problem that sources are placed in. */
export type Domain = Pick<
  Problem,
  "mesh" | "metresPerUnit" | "materials" | "materialOf" | "conditions"
>;

export function resolveSources(
  specs: z.output<typeof sourcesSchema>,
  domain: Domain,
  files: Files,
): Source[] {
  return specs.map((spec, index) => resolveSource(spec, ["sources", index], domain, files));
}

function resolveSource(
  spec: z.output<typeof source>,
  key: Key,
  domain: Domain,
  files: Files,
): Source {
  if (spec.type === "incident") return { type: spec.type, field: { E: spec.E, H: spec.H } };
  const signal = resolveSignal(spec.signal, [...key, "signal"], files);
  if (spec.type === "plane-wave") {
    const direction = normalize(spec.direction);
    const polarization = atKey([...key, "polarization"], () =>
      transverse(spec.polarization, direction, "the direction of travel"),
    );
    return { ...spec, direction, polarization, medium: medium(domain, direction), signal };
  }
  const { type, density, region } = spec;
  if (region === undefined) return { type, density, signal };
  const regions = atKey([...key, "region"], () => selectRegions(domain.mesh, region));
  const elements = Uint32Array.from(new Set(regions.flatMap(({ elements }) => [...elements])));
  return { type, density, signal, elements: elements.sort() };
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
