/** The one schema of case files and of the library's options. Each key has its file in keys/. */
import * as z from "zod/mini";
import { MAX_ORDER } from "../physics/problem.ts";
import { boundariesSchema } from "./keys/boundaries.ts";
import { fieldSchema } from "./keys/field.ts";
import { materialsSchema } from "./keys/materials.ts";
import { meshSchema } from "./keys/mesh.ts";
import { pmlSchema } from "./keys/pml.ts";
import { sourcesSchema } from "./keys/sources.ts";
import { checkpointSchema, timeSchema } from "./keys/time.ts";
import { monitorSchema } from "./monitors.ts";
import { count, described, list, optionalList, quantityThat } from "./values.ts";

const order = quantityThat(
  (value) => Number.isInteger(value) && value >= 0 && value <= MAX_ORDER,
  `a whole number from 0 to ${MAX_ORDER}`,
);

export const caseSchema = z.strictObject({
  mesh: described("A mesh file or a box.", meshSchema),
  order: described(`The polynomial degree, 0 to ${MAX_ORDER}.`, z.prefault(order, 2)),
  materials: optionalList("Vacuum where none is given.", materialsSchema),
  boundaries: optionalList("The outside is pec where none is given.", boundariesSchema),
  pml: described("The perfectly matched layer.", z.optional(pmlSchema)),
  sources: optionalList("Incident waves and currents.", sourcesSchema),
  initial: described("The field at t = 0.", z.prefault(fieldSchema, "zero")),
  exact: described("The field that errors are measured against.", z.optional(fieldSchema)),
  time: timeSchema,
  monitors: optionalList("What is recorded.", list(monitorSchema)),
  checkpoint: z.optional(checkpointSchema),
  threads: described("By default, as many as the mesh can keep busy.", z.optional(count)),
  $schema: described("Where an editor finds this schema.", z.optional(z.string())),
});

/** A case as a user writes it. */
export type CaseOptions = z.input<typeof caseSchema>;

/** A case with its defaults filled in and its formulas parsed. */
export type Case = z.output<typeof caseSchema>;
