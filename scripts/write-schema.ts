/** Writes the JSON Schema of case files, for editors, to the given path or dist/case.schema.json. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import * as z from "zod/mini";
import { caseSchema } from "../src/case/schema.ts";

/** What only a program can give, such as a function, is an alternative that nothing matches. */
const schema = z.toJSONSchema(caseSchema, {
  target: "draft-7",
  io: "input",
  unrepresentable: "any",
  override({ zodSchema, jsonSchema }) {
    if (zodSchema._zod.def.type === "custom") jsonSchema.not = {};
    // Lists are read-only to TypeScript, not to editors.
    delete jsonSchema.readOnly;
  },
});

const path = process.argv[2] ?? "dist/case.schema.json";
mkdirSync(dirname(path), { recursive: true });
writeFileSync(path, `${JSON.stringify({ title: "A maxwell-dg case", ...schema }, null, 2)}\n`);
