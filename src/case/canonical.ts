/**
 * Rewrites a case in the schema's own terms before it is checked. Doing so here, for every key at
 * once, leaves the schema with plain enumerations that editors can complete.
 */
import type * as z from "zod/mini";
import { InputError, underKey } from "../base/errors.ts";
import { parseMeasure } from "./measures.ts";
import { type Parameters, resolveParameters, substitute } from "./parameters.ts";
import { spelling } from "./spellings.ts";
import { findUnit, valueIn } from "./units.ts";
import { MESH_LENGTH } from "./values.ts";

type Schema = z.core.$ZodType;
type Mapping = Record<string, unknown>;

/** YAML 1.1 had these, and its tools still write them. */
const BOOLEANS = new Map(Object.entries({ yes: true, on: true, no: false, off: false }));

/** What the rest of a case means by its lengths and names. */
interface Context {
  meshUnit: string;
  parameters: Parameters;
}

/**
 * A copy of `input` with each word spelt as in `schema`, each parameter written out, and each of
 * the mesh's lengths bare.
 */
export function canonical(schema: Schema, input: unknown): unknown {
  const { mesh, parameters } = isMapping(input) ? input : ({} as Mapping);
  return rewrite(schema, input, {
    meshUnit: isMapping(mesh) && typeof mesh.unit === "string" ? mesh.unit : "m",
    parameters: underKey(["parameters"], () =>
      resolveParameters(isMapping(parameters) ? parameters : {}),
    ),
  });
}

function rewrite(schema: Schema, value: unknown, context: Context): unknown {
  if (schema === MESH_LENGTH) {
    const length = writtenOut(value, context);
    return typeof length === "string" ? bare(length, context.meshUnit) : length;
  }
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const inner = (part: Schema | undefined, item: unknown): unknown =>
    part ? rewrite(part, item, context) : item;
  switch (def.type) {
    case "enum":
    case "literal":
      return typeof value === "string" ? (spelling(value, wordsOf(schema)) ?? value) : value;
    case "number":
      // A number with a format is a tag or a column's, beside which text is a name.
      return "format" in def ? value : writtenOut(value, context);
    case "record": {
      if (!isMapping(value)) return value;
      const items = Object.entries(value).map(([key, item]) => [key, inner(def.valueType, item)]);
      return Object.fromEntries(items);
    }
    case "boolean":
      return typeof value === "string" ? (BOOLEANS.get(value.toLowerCase()) ?? value) : value;
    case "array":
      return Array.isArray(value) ? value.map((item) => inner(def.element, item)) : value;
    case "tuple":
      return Array.isArray(value) ? value.map((item, i) => inner(def.items[i], item)) : value;
    case "object": {
      if (!isMapping(value)) return value;
      const known = Object.keys(def.shape).filter((key) => key in value);
      const items = known.map((key) => [key, inner(def.shape[key], value[key])] as const);
      const isSame = items.every(([key, item]) => item === value[key]);
      return isSame ? value : { ...value, ...Object.fromEntries(items) };
    }
    case "union": {
      const tag = (def as Partial<z.core.$ZodDiscriminatedUnionDef>).discriminator;
      if (!tag) return def.options.reduce((done, option) => inner(option, done), value);
      if (!isMapping(value) || typeof value[tag] !== "string") return value;
      const word = spelling(value[tag], wordsOf(schema, tag));
      const option = def.options.find((option) => wordsOf(option, tag).includes(word!));
      return inner(option, option ? { ...value, [tag]: word } : value);
    }
    case "pipe":
      return inner(def.in, value);
    default:
      return "innerType" in def ? inner(def.innerType, value) : value;
  }
}

function writtenOut(value: unknown, { parameters }: Context): unknown {
  if (typeof value !== "string" || parameters.size === 0) return value;
  return substitute(value, (name) => parameters.get(name));
}

/** The words that `schema` takes, or that its key `tag` takes. */
function wordsOf({ _zod }: Schema, tag?: string): string[] {
  const values = tag ? _zod.propValues?.[tag] : _zod.values;
  return [...(values ?? [])].filter((value) => typeof value === "string");
}

/** A length in the mesh's unit. Faults are left for the schema, which knows their place. */
function bare(length: string, meshUnit: string): number | string {
  try {
    const unit = findUnit(spelling(meshUnit, ["m", "cm"]) ?? meshUnit, ["a length"]);
    return unit ? valueIn(unit.size, parseMeasure(length, ["a length"])) : length;
  } catch (error) {
    if (error instanceof InputError) return length;
    throw error;
  }
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
