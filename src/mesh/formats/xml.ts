import { InputError } from "../../base/errors.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "./scanner.ts";

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own text, without its children's. */
  text: string;
}

/** How comments, declarations and instructions open and close. */
const PASSED_OVER = [
  ["<!--", "-->"],
  ["<!", ">"],
  ["<?", "?>"],
];

/**
 * The tree of a document, in one pass without recursion. No entity is expanded. Elements may
 * stay open at the end, as they do before a VTU file's appended data.
 */
export function parseXml(text: string, file: string): XmlElement {
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "" }];
  let [at, count] = [0, 0];
  const fail = (reason: string): never => {
    let line = 1;
    for (let i = 0; i < at; i++) if (text[i] === "\n") line++;
    throw new InputError(`The XML is damaged: ${reason}`, { file, line });
  };
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  for (let start; (start = text.indexOf("<", at)) >= 0;) {
    const parent = open[open.length - 1];
    parent.text += text.slice(at, start);
    at = start;
    checkLimit(++count, "XML tags", { file });
    const passed = PASSED_OVER.find(([opening]) => text.startsWith(opening, at));
    if (passed) {
      const end = text.indexOf(passed[1], at);
      at = end < 0 ? fail(`${passed[0]} is never closed.`) : end + passed[1].length;
      continue;
    }
    const [, closing, name] = take(/<(\/?)([\w:.-]+)/y) ?? fail("a tag has no name.");
    const element: XmlElement = { name, attributes: {}, children: [], text: "" };
    for (let pair; (pair = take(/\s+([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y));) {
      element.attributes[pair[1]] = (pair[2] ?? pair[3]).trim();
    }
    const [, empty] = take(/\s*(\/?)>/y) ?? fail(`the tag ${quote(name)} is malformed.`);
    if (closing) {
      if (open.pop()!.name !== name) fail(`${quote(name)} is closed out of turn.`);
    } else {
      parent.children.push(element);
      if (!empty) open.push(element);
    }
  }
  return open[0];
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}
