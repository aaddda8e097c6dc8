/** The names in a STEP file. Gmsh reports only a solid's part, and only if its name is ASCII. */

export interface Part {
  name: string;
  /** The names of its solids, in the order in which Gmsh numbers them. */
  solids: string[];
}

const TEXT = String.raw`'(?:[^']|'')*'`;

/** The number, the type and the parameters of an entity. */
const ENTITY = new RegExp(String.raw`#(\d+)\s*=\s*(\w*)\s*\(((?:${TEXT}|[^';])*)\)\s*;`, "g");

const KEPT = /^(PRODUCT|MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)|REPRESENTATION/;

/** What programs write where the user gave no name. */
const NAMELESS = /^(Open CASCADE STEP translator.*|NONE|SOLID|COMPOUND)$/;

interface Entity {
  type: string;
  name: string;
  refers: string[];
}

/** The file with each part renamed to a key of `parts`, by which Gmsh's labels then lead to it. */
export function withPartKeys(step: string): { text: string; parts: Map<string, Part> } {
  const entities = new Map<string, Entity>();
  const text = step.replace(ENTITY, (whole, number: string, type: string, parameters: string) => {
    if (!KEPT.test(type)) return whole;
    const [id = "", name = ""] = parameters.match(new RegExp(TEXT, "g")) ?? [];
    const refers = parameters.replace(new RegExp(TEXT, "g"), "").match(/(?<=#)\d+/g) ?? [];
    entities.set(number, {
      type,
      name: decoded(type === "PRODUCT" ? name : id) || decoded(id),
      refers,
    });
    if (type !== "PRODUCT") return whole;
    return `#${number}=PRODUCT('part#${number}','part#${number}','',(#${refers.join(",#")}));`;
  });

  const ofType = (type: string): Entity[] =>
    [...entities.values()].filter((entity) => entity.type === type);
  const relations = ofType("SHAPE_REPRESENTATION_RELATIONSHIP");
  const parts = new Map<string, Part>();
  for (const { refers } of ofType("SHAPE_DEFINITION_REPRESENTATION")) {
    // A shape's definition leads to a product's definition, to its formation, and to the product.
    const [definition, shape] = refers;
    const product = [1, 2, 3].reduce((at) => entities.get(at)?.refers[0] ?? "", definition);
    if (entities.get(product)?.type !== "PRODUCT") continue;
    const related = relations.flatMap(({ refers }) => (refers.includes(shape) ? refers : []));
    const solids = [...new Set([shape, ...related])]
      .flatMap((representation) => entities.get(representation)?.refers ?? [])
      .flatMap((item) => entities.get(item) ?? [])
      .filter(({ type }) => type.includes("BREP"));
    const { name } = entities.get(product)!;
    parts.set(`part#${product}`, { name, solids: solids.map((solid) => solid.name) });
  }
  // Gmsh prints its labels as formats.
  return { text: text.replaceAll("%", "_"), parts };
}

/** ISO 10303-21 writes other letters than ASCII in hexadecimal. Some programs write UTF-8. */
function decoded(quoted: string): string {
  const letters = (hex: string, digits: number): string =>
    hex.replace(new RegExp(`.{${digits}}`, "g"), (code) => String.fromCharCode(parseInt(code, 16)));
  const name = Buffer.from(quoted.slice(1, -1), "latin1")
    .toString()
    .replace(/[\r\n]/g, "")
    .replaceAll("''", "'")
    .replace(/\\X2\\([\dA-F]+)\\X0\\/g, (_, hex: string) => letters(hex, 4))
    .replace(/\\X\\([\dA-F]{2})/g, (_, hex: string) => letters(hex, 2))
    .trim();
  return NAMELESS.test(name) ? "" : name;
}
