/** The one schema of case files and of the library's options. Each key has its file in keys/. */
import * as z from "zod/mini";
import { InputError } from "../base/errors.ts";
import { MAX_ORDER } from "../physics/problem.ts";
import { adaptSchema } from "./keys/adapt.ts";
import { boundariesSchema } from "./keys/boundaries.ts";
import { fieldSchema } from "./keys/field.ts";
import { materialsSchema } from "./keys/materials.ts";
import { meshSchema } from "./keys/mesh.ts";
import { optimizeSchema } from "./keys/optimize.ts";
import { parametersSchema } from "./keys/parameters.ts";
import { pmlSchema } from "./keys/pml.ts";
import { portsSchema } from "./keys/ports.ts";
import { sourcesSchema } from "./keys/sources.ts";
import { sweepSchema } from "./keys/sweep.ts";
import { checkpointSchema, timeSchema } from "./keys/time.ts";
import { withFeedPorts } from "./mesh-defaults.ts";
import { monitorSchema } from "./monitors.ts";
import { converted, count, described, list, optionalList, quantityThat } from "./values.ts";

const order = quantityThat(
  (value) => Number.isInteger(value) && value >= 0 && value <= MAX_ORDER,
  `a whole number from 0 to ${MAX_ORDER}`,
);

const keys = z.strictObject({
  parameters: described("Names for any number or formula.", z.optional(parametersSchema)),
  mesh: described("A mesh file, a box or a board.", meshSchema),
  order: described(`The polynomial degree, 0 to ${MAX_ORDER}.`, z.prefault(order, 2)),
  precision: described(
    "double (the default), or single, which is faster and takes less memory.",
    z.optional(z.enum(["double", "single"])),
  ),
  edges: described(
    "singular (the default) adds the singular fields at sharp metal edges. plain leaves them out.",
    z.optional(z.enum(["singular", "plain"])),
  ),
  materials: optionalList("Vacuum where none is given.", materialsSchema),
  boundaries: optionalList("The outside is pec where none is given.", boundariesSchema),
  pml: described("The perfectly matched layer.", z.optional(pmlSchema)),
  ports: optionalList("Where waves enter and leave, numbered from 1.", portsSchema),
  sources: optionalList("Incident waves and currents.", sourcesSchema),
  initial: described("The field at t = 0.", z.prefault(fieldSchema, "zero")),
  exact: described("The field that errors are measured against.", z.optional(fieldSchema)),
  time: z.prefault(timeSchema, {}),
  monitors: optionalList("What is recorded.", list(monitorSchema)),
  adapt: described(
    "Refine the mesh until the results are accurate enough.",
    z.optional(adaptSchema),
  ),
  sweep: described("The values at which `maxwell-dg sweep` runs it.", z.optional(sweepSchema)),
  optimize: described("What `maxwell-dg optimize` varies and seeks.", z.optional(optimizeSchema)),
  checkpoint: z.optional(checkpointSchema),
  threads: described("By default, as many as the mesh can keep busy.", z.optional(count)),
  $schema: described("Where an editor finds this schema.", z.optional(z.string())),
});

export const caseSchema = converted(keys, (settings) => {
  if (settings.adapt && typeof settings.time.step === "number") {
    const reason =
      'A fixed step would be too long for the meshes that "adapt" refines. Leave it out.';
    throw new InputError(reason, { key: ["time", "step"] });
  }
  const endsItself = settings.monitors.some(({ type }) => type === "s-parameters");
  if (settings.time.end !== undefined || endsItself) return withFeedPorts(settings);
  const reason = 'This key is missing. Say when the run ends, as in "time: { end: 10 ns }".';
  throw new InputError(reason, { key: ["time", "end"] });
});

/** A case as a user writes it. */
export type CaseOptions = z.input<typeof caseSchema>;

/** A case with its defaults filled in and its formulas parsed. */
export type Case = z.output<typeof caseSchema>;
