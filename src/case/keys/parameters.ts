/** `parameters`. They have been written out in all other keys by now: see ../parameters.ts. */
import * as z from "zod/mini";
import { resolveParameters } from "../parameters.ts";
import { converted, numberOrText } from "../values.ts";

export const parametersSchema = converted(z.nullish(z.record(z.string(), numberOrText)), (given) =>
  resolveParameters(given ?? {}),
);
