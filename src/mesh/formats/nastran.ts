// The mesh in a Nastran file: its grid points with their coordinate systems, tetrahedra and triangles.
import { add, cross, norm, normalize, subtract, type Vec3 } from "../../base/vector.ts";
import { combination } from "../element-map.ts";
import type { Mesh } from "../mesh.ts";
import { MeshBuilder, onlyTetrahedra } from "./builder.ts";
import { type Card, cardsOf } from "./nastran-cards.ts";
import { nodeOrder } from "./node-order.ts";

const DEGREE = Math.PI / 180;

/** Rectangular, cylindrical (r, θ, z) and spherical (r, θ, φ) coordinates, as x, y and z. */
const TO_CARTESIAN: Record<string, (coordinates: Vec3) => Vec3> = {
  R: (point) => point,
  C: ([r, theta, z]) => [r * Math.cos(theta * DEGREE), r * Math.sin(theta * DEGREE), z],
  S: ([r, theta, phi]) =>
    TO_CARTESIAN.C([r * Math.sin(theta * DEGREE), phi, r * Math.cos(theta * DEGREE)]),
};

const OTHER_SOLIDS = /^C(HEXA|PENTA|PYRA)/;

/** Cards that would bring in other grid points or move them. "=" repeats the card before it. */
const UNREAD = ["INCLUDE", "BEGIN", "=", "EGRID", "GRIDG", "INSTANCE", "RELOC"];

/** Systems may be defined through others to this depth. Any deeper, they define each other. */
const DEEPEST = 100;

/** From coordinates in a system to those in the basic one. */
type System = (coordinates: Vec3) => Vec3;

export function parseNastran(bytes: Uint8Array, file: string): Mesh {
  const builder = new MeshBuilder(file);
  const grids = new GridPoints();
  let isWhole = false;
  for (const card of cardsOf(bytes, file)) {
    const { name } = card;
    if (UNREAD.includes(name)) {
      card.fail(`"${name}" is not read here. Export the mesh as one flat file of bulk data.`);
    }
    if (OTHER_SOLIDS.test(name)) card.fail(onlyTetrahedra(`elements of type ${name}`));
    if (name === "CTETRA") addTetrahedron(builder, card);
    else if (/^CTRIA[36R]$/.test(name)) builder.addTriangle(nodesOf(card, 3), propertyOf(card));
    else if (name.startsWith("CQUAD")) builder.skipQuadrangle();
    else if (name === "ENDDATA") isWhole = true;
    else grids.read(card);
  }
  if (!isWhole) builder.warnings.add("The file has no ENDDATA. Is it cut short?");
  grids.addTo(builder);
  return builder.build();
}

/** Any of the six nodes on the edges may be left out. The element is then taken as straight. */
function addTetrahedron(builder: MeshBuilder, card: Card): void {
  const onEdges = [6, 7, 8, 9, 10, 11].filter((field) => card.integer(field, 0) > 0).length;
  if (onEdges % 6 > 0) {
    builder.warnings.add(
      "Tetrahedra with nodes on only some of their edges are taken as straight.",
    );
  }
  const nodes = nodesOf(card, onEdges === 6 ? 10 : 4);
  builder.addTetrahedron(card.integer(0), nodes, propertyOf(card), nodeOrder("vtk", 2));
}

function nodesOf(element: Card, count: number): number[] {
  return Array.from({ length: count }, (_, i) => element.integer(2 + i));
}

/** An element without a property is in no group. */
function propertyOf(element: Card): number[] {
  return [element.integer(1, 0)].filter(Boolean);
}

/** Grid points and coordinate systems, which may define one another in any order. */
class GridPoints {
  private readonly points: Card[] = [];
  private readonly byNumber = new Map<number, Card>();
  /** Each system's card, and the field of its number there. */
  private readonly definitions = new Map<number, [Card, number]>();
  private readonly systems = new Map<number, System>([[0, TO_CARTESIAN.R]]);
  /** That of the points which name none. */
  private defaultSystem = 0;

  read(card: Card): void {
    if (card.name === "GRID") {
      this.points.push(card);
      this.byNumber.set(card.integer(0), card);
    } else if (card.name === "GRDSET") this.defaultSystem = card.integer(1, 0);
    else if (/^CORD[12][RCS]$/.test(card.name)) {
      // CORD1 may define a second system.
      for (const field of card.name[4] === "1" && card.has(4) ? [0, 4] : [0])
        this.definitions.set(card.integer(field), [card, field]);
    }
  }

  addTo(builder: MeshBuilder): void {
    for (const point of this.points) builder.addNode(point.integer(0), ...this.position(point, 0));
  }

  private position(point: Card, depth: number): Vec3 {
    return this.system(point.integer(1, this.defaultSystem), point, depth)(vectorIn(point, 2));
  }

  private system(number: number, user: Card, depth: number): System {
    const known = this.systems.get(number);
    if (known) return known;
    const [card, field] =
      this.definitions.get(number) ??
      user.fail(`No CORD1 or CORD2 card of type R, C or S defines coordinate system ${number}.`);
    if (depth > DEEPEST) card.fail(`Coordinate system ${number} is defined through itself.`);
    const [origin, onZ, inXZ] = [0, 1, 2].map((i) => {
      if (card.name[4] === "2")
        return this.system(card.integer(1, 0), card, depth + 1)(vectorIn(card, 2 + 3 * i));
      const point = card.integer(field + 1 + i);
      const grid = this.byNumber.get(point) ?? card.fail(`There is no grid point ${point}.`);
      return this.position(grid, depth + 1);
    });
    const z = normalize(subtract(onZ, origin));
    const across = cross(z, normalize(subtract(inXZ, origin)));
    if (!(norm(across) > 1e-9)) card.fail(`The points of coordinate system ${number} are in line.`);
    const y = normalize(across);
    const [axes, toCartesian] = [[cross(y, z), y, z], TO_CARTESIAN[card.name[5]]];
    const system: System = (coordinates) =>
      add(origin, combination(toCartesian(coordinates), axes));
    this.systems.set(number, system);
    return system;
  }
}

function vectorIn(card: Card, first: number): Vec3 {
  return [card.real(first), card.real(first + 1), card.real(first + 2)];
}
