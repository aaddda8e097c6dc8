/** `library`, `file`, `lossTangent` and Cole-Cole poles: a material's keys whose poles are fitted over the run's band. */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import type { ColeCole } from "../../physics/fit/cole-cole.ts";
import { LIBRARY_NAMES } from "../../physics/fit/library-names.ts";
import { type Material, MOST_POLES } from "../../physics/material.ts";
import { frequencyBand } from "../ranges.ts";
import { described, list, positiveIn, quantityThat } from "../values.ts";

const fit = z.strictObject({
  band: described(
    "Where the fit must hold: by default, at the monitors' frequencies. Hz.",
    z.optional(frequencyBand),
  ),
  tolerance: described(
    "The relative rms error at which no more poles are added (0.01).",
    z.optional(quantityThat((value) => value > 0 && value < 1, "between 0 and 1")),
  ),
  poles: described(
    "The most poles. With 0, the material is a constant with no loss.",
    z.optional(
      quantityThat(
        (value) => Number.isInteger(value) && value >= 0 && value <= 2 * MOST_POLES,
        `a whole number from 0 to ${2 * MOST_POLES}`,
      ),
    ),
  ),
});

export const measuredKeys = {
  library: described("A common material, by name.", z.optional(z.enum(LIBRARY_NAMES))),
  file: described(
    "A table of n and k, or of ε′ and ε″, or a file of refractiveindex.info.",
    z.optional(z.string()),
  ),
  columns: described(
    "The file's columns if it does not name them, such as [nm, n, k].",
    z.optional(list(z.string())),
  ),
  lossTangent: described(
    "tan δ, the same over the whole band.",
    z.optional(quantityThat((value) => value >= 0 && value <= 1, "from 0 to 1")),
  ),
  at: described(
    "With lossTangent: where epsilon holds. By default, in the middle of the band. Hz.",
    z.optional(positiveIn("Hz")),
  ),
  fit: described("Limits on the poles that are fitted.", z.optional(fit)),
};

/** The keys of a material that bear on a fit. */
export type Measured = z.output<z.ZodMiniObject<typeof measuredKeys, z.core.$strict>> & {
  poles?: readonly { type: string }[];
};

export type Request = Omit<Measured, "poles"> & { coleCole?: ColeCole[] };

/** A material whose permittivity may have yet to be fitted. */
export type Pending = Material & { request?: Request };

/** What a material asks to have fitted, if anything. */
export function requestOf(spec: Measured): Request | undefined {
  const { library, file, columns, lossTangent, at, fit } = spec;
  const coleCole = coleColeOf(spec);
  return (library ?? file ?? coleCole) !== undefined || lossTangent
    ? { library, file, columns, lossTangent, at, fit, coleCole }
    : undefined;
}

function coleColeOf({ poles = [] }: Measured): ColeCole[] | undefined {
  const terms = poles.filter((pole): pole is ColeCole & typeof pole => pole.type === "cole-cole");
  return terms.length > 0 ? terms : undefined;
}

/** Refuses keys that contradict one another, or that would have no effect. */
export function checkMeasured<Spec extends Measured>(spec: Spec): Spec {
  const has = (key: string): boolean => spec[key as keyof Spec] !== undefined;
  const whole = ["library", "file"].find(has);
  const rival = ["file", "epsilon", "poles", "conductivity", "lossTangent"].find(
    (key) => key !== whole && has(key),
  );
  if (whole && rival) {
    const reason = `"${whole}" gives the whole permittivity. Leave out either it or "${rival}".`;
    throw new InputError(reason, { key: [rival] });
  }
  if (coleColeOf(spec) && spec.lossTangent) {
    const reason = 'Cole-Cole poles give the loss. Leave out either them or "lossTangent".';
    throw new InputError(reason, { key: ["lossTangent"] });
  }
  const needs = { columns: ["file"], at: ["lossTangent"], fit: ["library", "file", "lossTangent"] };
  for (const [key, others] of Object.entries(needs)) {
    if (!has(key) || others.some(has) || (key === "fit" && coleColeOf(spec))) continue;
    throw new InputError(`It has no effect without "${others.join('" or "')}".`, { key: [key] });
  }
  return spec;
}
