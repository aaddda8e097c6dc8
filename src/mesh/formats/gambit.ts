// The Gambit neutral format, from appendix C of the GAMBIT Modeling Guide.
import { norm, subtract } from "../../base/vector.ts";
import { combination } from "../element-map.ts";
import type { Mesh } from "../mesh.ts";
import { MeshBuilder, onlyTetrahedra } from "./builder.ts";
import { nodeOrder } from "./node-order.ts";
import { quote, Scanner } from "./scanner.ts";

const END = "ENDOFSECTION";
const TETRAHEDRON = 6;
const OTHER_SOLIDS: Record<number, string> = { 4: "hexahedra", 5: "prisms", 7: "pyramids" };

/** The corners of a tetrahedron's faces 1 to 4. */
const FACES = [
  [1, 0, 2],
  [0, 1, 3],
  [1, 2, 3],
  [2, 0, 3],
];

/** Where Gambit keeps each of Gmsh's ten nodes. */
const TEN_NODES = [0, 2, 5, 9, 1, 4, 3, 6, 8, 7];

export function parseGambit(bytes: Uint8Array, file: string): Mesh {
  return new GambitReader(new Scanner(bytes, file), new MeshBuilder(file)).read();
}

class GambitReader {
  /** Each element's index among the tetrahedra, by its number: null for lines and surfaces. */
  private readonly elements = new Map<number, number | null>();
  private boundarySets = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: MeshBuilder,
  ) {}

  read(): Mesh {
    const { scanner, builder } = this;
    scanner.skipPast("NUMNP");
    scanner.skipLine();
    scanner.count(scanner.integer(), "nodes");
    const elementCount = scanner.count(scanner.integer(), "elements");
    const [groupCount, setCount, dimension] = [0, 1, 2].map(() => scanner.integer());
    if (dimension !== 3) scanner.fail(`The mesh has ${dimension} dimensions, but needs 3.`);
    scanner.skipPast(END);
    while (!scanner.atEnd()) {
      const title = scanner.restOfLine().replace(/\s+/g, " ");
      if (title.startsWith("NODAL COORDINATES")) this.untilEnd(() => this.readNode());
      else if (title.startsWith("ELEMENTS/CELLS")) this.readElements(elementCount);
      else if (title.startsWith("ELEMENT GROUP")) this.readGroup();
      else if (title.startsWith("BOUNDARY CONDITIONS")) this.readBoundarySet();
      else if (!/^(\/|ENDOFSECTION|\p{Cc})/u.test(title)) scanner.skipPast(END);
    }
    if (builder.regionNames.size < groupCount || this.boundarySets < setCount) {
      builder.warnings.add(
        "The file has fewer groups or boundary sets than its header announces. Is it cut short?",
      );
    }
    return builder.build();
  }

  /** Reads the records of a section. Lines that start with a slash are comments. */
  private untilEnd(readRecord: () => void): void {
    const { scanner } = this;
    for (let word = scanner.peek(); word !== END; word = scanner.peek()) {
      if (word.startsWith("/")) scanner.skipLine();
      else readRecord();
    }
    scanner.word();
  }

  private readNode(): void {
    const { scanner } = this;
    scanner.startRecord();
    this.builder.addNode(scanner.integer(), scanner.number(), scanner.number(), scanner.number());
    scanner.endRecord();
  }

  private readElements(announced: number): void {
    const { scanner, builder, elements } = this;
    const order = nodeOrder("gmsh", 2);
    this.untilEnd(() => {
      const [number, type, length] = [scanner.integer(), scanner.integer(), scanner.integer()];
      if (type < 1 || (type > 3 && type !== TETRAHEDRON)) {
        scanner.fail(onlyTetrahedra(OTHER_SOLIDS[type] ?? `elements of type ${type}`));
      }
      if (type === TETRAHEDRON ? length !== 4 && length !== 10 : length < 2 || length > 9) {
        scanner.fail(`An element of type ${type} cannot have ${length} nodes.`);
      }
      if (elements.has(number)) scanner.fail(`Element ${number} is defined twice.`);
      if (elements.size === announced) scanner.fail(`The header announces ${announced} elements.`);
      const nodes = this.ordered(Array.from({ length }, () => scanner.integer()));
      const solid = type === TETRAHEDRON;
      elements.set(number, solid ? builder.addTetrahedron(number, nodes, [], order) : null);
    });
    if (elements.size < announced) {
      scanner.fail(`The header announces ${announced} elements, but there are ${elements.size}.`);
    }
  }

  /** Gmsh writes ten nodes in its own order, not Gambit's. Their positions tell which it is. */
  private ordered(nodes: number[]): ArrayLike<number> {
    if (nodes.length !== 10) return nodes;
    const bulge = (listed: number[]): number => {
      const points = listed.map((node) => this.builder.position(node) ?? ([0, 0, 0] as const));
      return nodeOrder("gmsh", 2).reduce((sum, alpha, i) => {
        const straight = combination(
          alpha.map((part) => part / 2),
          points,
        );
        return sum + norm(subtract(points[i], straight));
      }, 0);
    };
    const reordered = TEN_NODES.map((i) => nodes[i]);
    return bulge(nodes) < bulge(reordered) ? nodes : reordered;
  }

  private readGroup(): void {
    const scanner: Scanner = this.scanner;
    const header = this.nextLine();
    const fields = /^GROUP:\s*(\d+)\s*ELEMENTS:\s*(\d*).*NFLAGS:\s*(\d+)/.exec(header);
    if (!fields) scanner.unexpected("GROUP: … ELEMENTS: … MATERIAL: … NFLAGS: …", header);
    const tag = Number(fields[1]);
    scanner.skipLine();
    // After a blank line come either the flags of a group without a name, or its name.
    const name = scanner.restOfLine() || (/^\d+$/.test(scanner.peek()) ? "" : this.nextLine());
    this.builder.regionNames.set(tag, name);
    const flags = this.countFlags(Number(fields[2]), Number(fields[3]));
    for (let left = flags; left > 0; left--) scanner.integer();
    this.untilEnd(() => {
      const tetrahedron = this.readElementNumber();
      if (tetrahedron !== null) this.builder.addToRegion(tag, tetrahedron);
    });
  }

  /**
   * Netgen writes a line of flags that its header does not count. So a first line of numbers is
   * taken as flags if the group's elements are complete without it.
   */
  private countFlags(elements: number, announced: number): number {
    const { scanner } = this;
    const start = scanner.position;
    const onFirstLine = this.nextLine().split(/\s+/).length;
    let count = 0;
    scanner.position = start;
    this.untilEnd(() => (count += Number(Boolean(scanner.word()))));
    scanner.position = start;
    return [onFirstLine, 0].find((flags) => flags + elements === count) ?? announced;
  }

  /** Boundary sets have names but no numbers, so they are tagged 1, 2, … in the file's order. */
  private readBoundarySet(): void {
    const { builder } = this;
    const scanner: Scanner = this.scanner;
    const header = this.nextLine();
    // A name may end in a number, so a wide gap is the better sign of where it ends.
    const numbers = String.raw`([01])\s+\d+\s+(\d+)(?:\s+-?\d+){0,5}$`;
    const fields =
      new RegExp(String.raw`^(.{0,79}?\S)(?:\s\s+|\t)${numbers}`).exec(header) ??
      new RegExp(String.raw`^(.{0,79}?\S)\s${numbers}`).exec(header);
    if (!fields) scanner.unexpected("a boundary set's name, type and counts", header);
    const [, name, onFaces, valueCount] = fields;
    const tag = ++this.boundarySets;
    if (onFaces === "0") {
      builder.warnings.add(`Boundary set ${quote(name)} lists nodes, not faces, and is ignored.`);
      scanner.skipPast(END);
      return;
    }
    builder.surfaceNames.set(tag, name);
    this.untilEnd(() => {
      const [tetrahedron, , face] = [
        this.readElementNumber(),
        scanner.integer(),
        scanner.integer(),
      ];
      for (let left = Number(valueCount); left > 0; left--) scanner.number();
      if (tetrahedron === null) return;
      if (face < 1 || face > 4) scanner.fail(`A tetrahedron has faces 1 to 4, not ${face}.`);
      const nodes = FACES[face - 1].map((corner) => builder.cornerNode(tetrahedron, corner));
      builder.addTriangle(nodes, [tag]);
    });
  }

  private readElementNumber(): number | null {
    const number = this.scanner.integer();
    const index = this.elements.get(number);
    return index === undefined ? this.scanner.fail(`There is no element ${number}.`) : index;
  }

  private nextLine(): string {
    while (this.scanner.peek().startsWith("/")) this.scanner.skipLine();
    return this.scanner.restOfLine();
  }
}
