/** YAML, and so JSON, as plain values that remember their lines. */
import { isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { InputError, type Place } from "../../base/errors.ts";
import { setOrigin } from "./origins.ts";

const MAX_NESTING = 32;

/** Counted with every alias written out. */
const MAX_VALUES = 200_000;

const TAB_WIDTHS = [2, 4, 8];

const CURES: Record<string, string> = {
  BAD_INDENT: "Check the indentation, and that every bracket above is closed.",
  BLOCK_AS_IMPLICIT_KEY: "Put each key on its own line, indented like its neighbours.",
  MULTILINE_IMPLICIT_KEY: 'Write "key: value", with a space after the colon.',
  MULTIPLE_DOCS: 'Remove the second "---".',
};

/** YAML forbids indenting with tabs. They are taken when their width makes no difference. */
export function parseYaml(text: string, file?: string): unknown {
  const lines = text.replaceAll("\u00a0", " ").split(/\r\n?|\n/);
  const tabbed = lines.findIndex((line) => indentation(line).includes("\t"));
  if (tabbed < 0) return parseSpaced(lines.join("\n"), file);

  const readings = new Map<string, unknown>();
  const errors: unknown[] = [];
  for (const width of TAB_WIDTHS) {
    try {
      const value = parseSpaced(lines.map((line) => expandTabs(line, width)).join("\n"), file);
      readings.set(JSON.stringify(value), value);
    } catch (error) {
      errors.push(error);
    }
  }
  if (readings.size === 0) throw errors[0];
  if (readings.size === 1) return [...readings.values()][0];
  const reason = "What this means depends on the width of a tab. Indent with spaces.";
  throw new InputError(reason, { file, line: tabbed + 1 });
}

function indentation(line: string): string {
  return /^[ \t-]*/.exec(line)![0];
}

function expandTabs(line: string, width: number): string {
  const indent = indentation(line);
  const spaced = indent
    .split("\t")
    .reduce((done, next) => done + " ".repeat(width - (done.length % width)) + next);
  return spaced + line.slice(indent.length);
}

function parseSpaced(text: string, file?: string): unknown {
  const lineCounter = new LineCounter();
  const options = { lineCounter, schema: "core", prettyErrors: false, uniqueKeys: false };
  const { contents, errors } = parseDocument(text, options);
  if (errors.length > 0) {
    const [{ code, message, pos }] = errors;
    const { line, col: column } = lineCounter.linePos(pos[0]);
    const fault = code === "RESOURCE_EXHAUSTION" ? "It nests too deep" : message.split(";")[0];
    const reason = `This is not valid YAML or JSON. ${fault.slice(0, 200)}. ${CURES[code] ?? ""}`;
    throw new InputError(reason.trim(), { file, line, column });
  }
  return plainValue(contents, (node) => ({ file, line: lineCounter.linePos(node.range![0]).line }));
}

function plainValue(root: Node | null, placeOf: (node: Node) => Place): unknown {
  const anchors = new Map<string, Node>();
  let values = 0;

  function convert(node: Node | null, depth: number): unknown {
    if (!node) return null;
    const fail = (reason: string, at = node): never => {
      throw new InputError(reason, placeOf(at));
    };
    if (depth > MAX_NESTING) fail(`A case may nest ${MAX_NESTING} deep.`);
    if (++values > MAX_VALUES) fail(`A case may have ${MAX_VALUES} values, aliases included.`);
    if (isAlias(node)) {
      const target =
        anchors.get(node.source) ?? fail(`No anchor &${node.source} comes before this.`);
      return convert(target, depth);
    }
    if (node.anchor) anchors.set(node.anchor, node);
    if (isScalar(node)) return typeof node.value === "string" ? node.value.trim() : node.value;

    const container = isSeq(node) ? [] : {};
    const add = (item: string | number, value: unknown, at: Node): void => {
      if (Object.hasOwn(container, item)) fail(`The key "${item}" is given twice.`, at);
      if (item === "__proto__") fail(`Unknown key "${item}".`, at);
      Reflect.set(container, item, convert(value as Node | null, depth + 1));
      setOrigin(container, placeOf(at), item);
    };
    setOrigin(container, placeOf(node));
    if (isMap(node)) {
      for (const { key, value } of node.items) {
        if (isScalar(key)) add(String(key.value).trim(), value, key);
        else fail("A key must be a word. Check the brackets and colons here.");
      }
    } else {
      node.items.forEach((item, index) => add(index, item, item as Node));
    }
    return container;
  }
  return convert(root, 0);
}
