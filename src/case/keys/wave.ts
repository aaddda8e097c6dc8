/** A plane wave or a beam: where it comes in, and what it travels in. */
import { atKey } from "../../base/errors.ts";
import { dot, normalize, type Vec3 } from "../../base/vector.ts";
import { faceArea, outwardNormal } from "../../mesh/geometry.ts";
import type { Selector } from "../../mesh/groups.ts";
import type { Material } from "../../physics/material.ts";
import { type Domain, inlets } from "../../physics/problem.ts";
import type { Beam, PlaneWave } from "../../physics/sources.ts";
import { isParallel } from "../../physics/waves/frame.ts";
import { onDemand } from "../on-demand.ts";
import type { Background, Surroundings } from "./background.ts";
import { type Polarization, resolvePolarization } from "./polarization.ts";
import { mediumAt, openPlane, resolveTfsf, withAbsorbingWalls } from "./tfsf.ts";

export interface WaveContext {
  surroundings?: Surroundings;
  /** Whether the wave is that of one medium, whatever layers there are. */
  ignoresLayers?: boolean;
}

interface WaveSpec {
  direction: Vec3;
  polarization: Polarization;
  surface?: Selector;
  origin?: Vec3;
  focus?: Vec3;
  waist?: number;
}

type Way = Pick<PlaneWave, "direction" | "medium" | "stack" | "faces" | "totalField">;

const OBLIQUE_BEAM =
  "A beam's surface may cross layers only if the beam runs along their normal. " +
  "At an angle, let it in through a flat surface or a wall in the material that it comes from.";

export function resolveWave(
  spec: WaveSpec,
  domain: Domain,
  context: WaveContext,
): Omit<PlaneWave | Beam, "field"> {
  const { focus, origin = focus ?? [0, 0, 0], waist } = spec;
  const { way, named } = atKey(["surface"], () => wayIn(spec, domain, context));
  const polarization = atKey(["polarization"], () =>
    resolvePolarization(spec.polarization, domain, { ...way, faces: named }),
  );
  return { ...way, ...polarization, origin, ...(waist && { waist }) };
}

/** `named` has the faces of the `surface` alone. */
function wayIn(
  spec: WaveSpec,
  domain: Domain,
  context: WaveContext,
): { way: Way; named?: Uint32Array } {
  const { surface, waist } = spec;
  const direction = normalize(spec.direction);
  if (surface === undefined)
    return { way: { direction, medium: commonestMedium(domain, direction) } };
  const plane = waist ? openPlane(domain, surface, direction) : undefined;
  const tfsf = plane ?? resolveTfsf(domain, surface, direction);
  let background: Background =
    context.ignoresLayers || plane
      ? {}
      : onDemand().backgroundOf(domain, tfsf, direction, context.surroundings);
  if (waist && background.stack && !isParallel(background.stack.normal, direction))
    background = { fault: OBLIQUE_BEAM };
  if (background.stack) {
    const { stack, faces } = background;
    const way = { direction: waist ? stack.normal : direction, medium: stack.materials[0], stack };
    return { way: { ...way, ...tfsf, faces } };
  }
  const medium = mediumAt(domain, tfsf.faces, background.fault);
  return {
    way: { direction, medium, ...withAbsorbingWalls(domain, tfsf, medium) },
    named: tfsf.faces,
  };
}

/** The material that most of a wave comes in through; with no way in, the commonest. */
function commonestMedium(domain: Domain, direction: Vec3): Material {
  const shares = domain.materials.map(() => 0);
  for (const face of inlets(domain)) {
    const facing = 1 - dot(outwardNormal(domain.mesh, face), direction);
    shares[domain.materialOf[face >> 2]] += faceArea(domain.mesh, face) * facing ** 2;
  }
  if (shares.every((share) => share === 0)) domain.materialOf.forEach((index) => shares[index]++);
  return domain.materials[shares.indexOf(Math.max(...shares))];
}
