/** `initial` and `exact`: a whole field. */
import * as z from "zod/mini";
import { atKey, InputError } from "../../base/errors.ts";
import { normalize, scale, type Vec3 } from "../../base/vector.ts";
import { cavityMode, cavityWavevector } from "../../physics/cavity.ts";
import { constant } from "../../physics/expression.ts";
import { type Field, vectorField } from "../../physics/field.ts";
import { incidentField, type Source } from "../../physics/sources.ts";
import { converted, described, fieldIn, triple, vectorIn, wholeNumber } from "../values.ts";
import type { Domain } from "../../physics/problem.ts";
import { transverse } from "./polarization.ts";

const ZERO = vectorField(() => constant(0));

const mode = z.strictObject({
  indices: described("Half waves along x, y and z. At most one may be 0.", triple(wholeNumber)),
  amplitude: described(
    "Of Ex, Ey and Ez, at right angles to the wave vector. V/m.",
    z.optional(vectorIn("V/m")),
  ),
});

const keys = z.strictObject({
  E: described("Formulas in x, y, z and t. V/m.", z.optional(fieldIn("V/m"))),
  H: described("Formulas in x, y, z and t. A/m.", z.optional(fieldIn("A/m"))),
  cavityMode: described("A standing wave of the mesh's bounding box.", z.optional(mode)),
});

export const fieldSchema = z.union([
  z.enum(["zero", "incident"]),
  converted(keys, (field) => {
    if (Boolean(field.E ?? field.H) !== Boolean(field.cavityMode)) return field;
    throw new InputError('Give either "E" and "H", or "cavityMode".');
  }),
]);

export function resolveField(
  key: "initial" | "exact",
  spec: z.output<typeof fieldSchema>,
  domain: Domain,
  sources: Source[],
): Field {
  if (spec === "zero") return { E: ZERO, H: ZERO };
  if (spec === "incident") {
    return { ...incidentField(sources), support: atKey([key], () => totalField(sources)) };
  }
  if (!spec.cavityMode) return { E: spec.E ?? ZERO, H: spec.H ?? ZERO };

  const { mesh, metresPerUnit, materials } = domain;
  const { indices, amplitude } = spec.cavityMode;
  if (indices.filter((halfWaves) => halfWaves === 0).length > 1) {
    throw new InputError("At most one index may be 0.", { key: [key, "cavityMode", "indices"] });
  }
  if (key === "exact" && materials.length > 1) {
    const reason = "A cavity mode is exact only where one material fills the mesh.";
    throw new InputError(reason, { key: [key, "cavityMode"] });
  }
  const { min, max } = mesh.bounds;
  const box = { min: scale(min, metresPerUnit), max: scale(max, metresPerUnit) };
  const checked = atKey([key, "cavityMode", "amplitude"], () =>
    modeAmplitude(cavityWavevector(box, indices), amplitude),
  );
  return cavityMode(box, indices, checked, materials[0]);
}

/** The elements that hold the incident waves, unless all do. */
function totalField(sources: Source[]): Uint8Array | undefined {
  const regions = sources.flatMap(({ incident }) => (incident ? [incident.totalField] : []));
  if (regions.length === 0) {
    throw new InputError('"incident" needs a source of type plane-wave or incident.');
  }
  const forms = regions.map((region) => (region?.includes(0) ? region.join("") : ""));
  if (forms.every((form) => form === forms[0])) return regions[0];
  throw new InputError('"incident" needs all waves to come in through the same "surface".');
}

function modeAmplitude(k: Vec3, given?: Vec3): Vec3 {
  const flat = k.indexOf(0);
  if (flat < 0) {
    const amplitude = given ?? scale([-k[2], 0, k[0]], 1 / Math.max(k[0], k[2]));
    return transverse(amplitude, normalize(k), "the mode's wave vector");
  }
  // Along an axis with no half wave, the other two components of E vanish.
  const size = given?.[flat] ?? 1;
  if (size === 0)
    throw new InputError(`This mode has only E${"xyz"[flat]}, so that must not be 0.`);
  return [flat === 0 ? size : 0, flat === 1 ? size : 0, flat === 2 ? size : 0];
}
