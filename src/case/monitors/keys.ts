/** The groups of keys that several monitors share. */
import * as z from "zod/mini";
import { converted, count, described, nonNegative, positive, quantity, vector } from "../values.ts";
import { checkName } from "./names.ts";

export function optional<Schema extends z.ZodMiniType>(
  text: string,
  schema: Schema,
): z.ZodMiniOptional<Schema> {
  return described(text, z.optional(schema));
}

export const nameKey = {
  name: optional(
    "The name of its files. The default is its type.",
    converted(z.string(), checkName),
  ),
};

export const timingKeys = {
  every: optional("Steps between records.", count),
  interval: optional("Seconds between records.", positive),
  times: optional(
    "The times to record, in seconds.",
    z.readonly(z.array(nonNegative).check(z.minLength(1))),
  ),
  window: optional(
    "Record only from the first of these times to the second, in seconds.",
    z.readonly(z.tuple([nonNegative, nonNegative])),
  ),
};

export const contentKeys = {
  curl: optional("Also record curl E and curl H.", z.boolean()),
  postprocess: optional("Record the postprocessed fields.", z.boolean()),
};

export const planeKeys = {
  normal: optional("Cut the whole mesh across this axis.", z.enum(["x", "y", "z"])),
  at: optional("Where along the normal to cut, in metres. The default is the middle.", quantity),
  origin: optional("In place of normal: a corner of the plane, in metres.", vector),
  u: optional("The first side from the origin, in metres.", vector),
  v: optional("The second side from the origin, in metres.", vector),
  points: optional(
    "How many points along the longer side (101), or along each side.",
    z.union([count, z.readonly(z.tuple([count, count]))]),
  ),
};
