/** Plugins that leave out what the package never runs, where rollup cannot see that. */
import { readFileSync } from "node:fs";
import type { Plugin } from "rollup";
import ts from "typescript";

/** Puts in place of each node of a module what `change` makes of it. */
function rewrite(code: string, change: (node: ts.Node) => ts.Node | undefined): string {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.ES2022, true);
  const visit = (node: ts.Node): ts.Node | undefined =>
    change(ts.visitEachChild(node, visit, undefined));
  return ts.createPrinter().printFile(ts.visitEachChild(file, visit, undefined));
}

/** The functions of src/case/ that take a key's description, and which argument that is. */
const DESCRIPTION_AT = new Map([
  ["optional", 0],
  ["optionalList", 0],
  ["monitorKind", 1],
]);

/** Drops the descriptions of a case's keys. Only the JSON Schema has them, and it is made from the sources. */
export const withoutDescriptions: Plugin = {
  name: "without-descriptions",
  transform(code, id) {
    if (!/src[\\/]case[\\/]/.test(id)) return null;
    return rewrite(code, (node) => {
      if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return node;
      if (node.expression.text === "described") return node.arguments[1];
      const at = DESCRIPTION_AT.get(node.expression.text);
      if (at === undefined) return node;
      const blanked = node.arguments.with(at, ts.factory.createStringLiteral(""));
      return ts.factory.createCallExpression(node.expression, undefined, blanked);
    });
  },
};

/** The members by which `yaml` writes, builds, edits and converts documents. src/case/text/yaml.ts walks the nodes itself. */
const UNUSED_MEMBERS = new Set([
  ...["stringify", "toString", "tagString"],
  ...["createNode", "createPair", "createAlias", "identify", "from", "clone"],
  ...["addIn", "deleteIn", "getIn", "hasIn", "setIn"],
  ...["toJS", "toJSON", "addToJSMap"],
  ...[
    "Alias.resolve",
    "Document.add",
    "Document.delete",
    "Document.get",
    "Document.has",
    "Document.set",
  ],
]);

/** Cases are read by the core schema, whatever version of YAML they name. */
const UNUSED_SCHEMAS = new Set(["json", "yaml11", "yaml-1.1"]);

function isUnusedInYaml(node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) {
    const [name] = node.elements;
    return node.elements.length === 2 && ts.isStringLiteral(name) && UNUSED_SCHEMAS.has(name.text);
  }
  if (!ts.isMethodDeclaration(node) && !ts.isPropertyAssignment(node)) return false;
  const { name, parent } = ts.getOriginalNode(node) as typeof node;
  const owner = ts.isClassDeclaration(parent) ? parent.name?.text : "";
  return [name.getText(), `${owner}.${name.getText()}`].some((one) => UNUSED_MEMBERS.has(one));
}

/** Marks the modules of a second, whole copy of `yaml`. */
const WHOLE = "?whole";

/** Cuts `yaml` down to its parser. src/node/, which also writes YAML, gets a whole copy. */
export const yamlParserOnly: Plugin = {
  name: "yaml-parser-only",
  async resolveId(source, importer = "") {
    const isFromNode = source === "yaml" && /src[\\/]node[\\/]/.test(importer);
    if (!isFromNode && !importer.endsWith(WHOLE)) return null;
    const resolved = await this.resolve(source, importer.replace(WHOLE, ""));
    return resolved && resolved.id + WHOLE;
  },
  load: (id) => (id.endsWith(WHOLE) ? readFileSync(id.replace(WHOLE, ""), "utf8") : null),
  transform(code, id) {
    if (!/node_modules[\\/]yaml[\\/].*\.js$/.test(id)) return null;
    const pruned = rewrite(code, (node) => (isUnusedInYaml(node) ? undefined : node));
    return { code: pruned, moduleSideEffects: false };
  },
};
