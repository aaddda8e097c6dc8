/** Changes to a case from the command line, such as `materials[0].epsilon=4`. */
import { formatKey, InputError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { forgetOrigins, setOrigin } from "./origins.ts";
import { parseYaml } from "./yaml.ts";

const SETTING = /^\s*([a-z]\w*(?:\.[a-z\d]\w*|\[\d+\])*)\s*=(.*)$/is;

type Container = Record<string | number, unknown>;

/**
 * Carries out `KEY=VALUE`, whose value is YAML. `null` removes the key. A lone name that is none of
 * `caseKeys` is that of a parameter.
 */
export function applySetting(
  options: object,
  setting: string,
  caseKeys: readonly string[] = [],
): void {
  const file = `--set ${setting.length > 60 ? `${setting.slice(0, 59)}…` : setting}`;
  const match = SETTING.exec(setting);
  if (!match || match[2].trim() === "") {
    throw new InputError("Write KEY=VALUE, as in time.end=2e-9 or materials[0].mu=2.", { file });
  }
  const key = match[1].match(/\w+/g)!.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
  const parameters = Object.keys(Object(Reflect.get(options, "parameters")));
  const [, name] = match;
  if (key.length === 1 && parameters.length > 0 && !caseKeys.includes(name)) {
    if (!parameters.includes(name)) {
      const cure = suggest(name, [...parameters, ...caseKeys]);
      throw new InputError(`"${name}" is neither a parameter nor a key. ${cure}`, { file });
    }
    key.unshift("parameters");
  }
  const value = parseYaml(match[2], file);
  forgetOrigins(value);

  let container = options as Container;
  key.forEach((item, depth) => {
    const parent = formatKey(key.slice(0, depth));
    if (Array.isArray(container) && !(typeof item === "number" && item <= container.length)) {
      const reason = `${parent} is a list of ${container.length}. Pick an item, counting from ${parent}[0].`;
      throw new InputError(reason, { file });
    }
    const isLast = depth === key.length - 1;
    const old = Object.hasOwn(container, item) ? container[item] : null;
    if (isLast || typeof old !== "object" || old === null) {
      container[item] = isLast ? value : typeof key[depth + 1] === "number" ? [] : {};
      setOrigin(container, { file }, item);
    }
    if (!isLast) container = container[item] as Container;
    else if (value === null && Array.isArray(container)) container.splice(item as number, 1);
    else if (value === null) delete container[item];
  });
}
