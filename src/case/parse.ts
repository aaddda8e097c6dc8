import { InputError } from "../base/errors.ts";
import { decodeText } from "../base/text.ts";
import { validate } from "./issues.ts";
import { type CaseOptions, caseSchema } from "./schema.ts";
import { withOrigin } from "./text/origins.ts";
import { applySetting } from "./text/settings.ts";
import { parseYaml } from "./text/yaml.ts";

export const MAX_CASE_BYTES = 2 ** 19;

const CASE_KEYS = Object.keys(caseSchema.def.in.shape);

/**
 * Reads and checks a case in YAML or JSON. Faults that `createSimulation` finds in it later also
 * name `file` and their line. Each of `settings` is a change written as `KEY=VALUE`.
 */
export function parseCase(
  data: string | Uint8Array,
  file?: string,
  settings: readonly string[] = [],
): CaseOptions {
  if (data.length > MAX_CASE_BYTES) {
    const reason = `A case may have ${MAX_CASE_BYTES / 1024} KiB. Keep meshes and tables in their own files.`;
    throw new InputError(reason, { file });
  }
  const options = parseYaml(decodeText(data, file), file);
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const reason =
      'This is not a case, which has keys such as "mesh" and "time". `maxwell-dg init` writes one.';
    throw new InputError(reason, { file, line: 1 });
  }
  for (const setting of settings) applySetting(options, setting, CASE_KEYS);
  try {
    validate(caseSchema, options);
  } catch (error) {
    throw withOrigin(error, options);
  }
  return options as CaseOptions;
}
