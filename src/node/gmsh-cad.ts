/** The script that prepares a CAD model for meshing, and the names of the groups that come of it. */
import { readFile, writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { overlaps } from "../mesh/box-tree.ts";
import { type CadOptions, metalSurface } from "../mesh/formats/cad.ts";
import type { GmshKind } from "../mesh/formats/foreign.ts";
import { SIDES } from "../mesh/generate/options.ts";
import type { Group, Mesh } from "../mesh/mesh.ts";
import { type Part, withPartKeys } from "./gmsh-step.ts";
import { readBytes } from "./read-file.ts";

/** IGES faces are sewn where they meet within this share of the model's diagonal. Gmsh's own files need 7e-6. */
const SEWING = 1e-5;

/** Sizes from curvature end at this share of the diagonal, since they vanish at a cone's tip. */
const SMALLEST = 1e-4;

/** How far air reaches from the model, over its diagonal, unless its margin is given. */
const AIR = { least: 0.25, most: 3 };

/** Groups that the script adds are tagged from here, above any solid's or face's number. */
const ADDED = { air: 1_000_000, sides: 1_000_001, metal: 1_000_007 };

export interface CadImport {
  script: string;
  /** Gives the mesh that Gmsh made of the script the model's names. */
  named(mesh: Mesh): Mesh;
}

/** A solid or a face of the model. */
interface Entity {
  tag: number;
  /** Its own name, and then that of its part. */
  names: string[];
  /** The faces of a solid, or the curves of a face. */
  boundary: number[];
  /** Its lowest x, y and z, and then its highest. */
  box: number[];
}

interface Model {
  bounds: number[];
  solids: Entity[];
  faces: Entity[];
}

/** `parse` has Gmsh run a script in `folder` without meshing. */
export async function importCad(
  file: string,
  { holds }: GmshKind,
  { metal = [], air, size }: CadOptions,
  folder: string,
  parse: (script: string) => Promise<void>,
): Promise<CadImport> {
  // Gmsh gets a copy, since it would run a NAME.opt beside the original.
  const copy = `model${extname(file).toLowerCase()}`;
  const bytes = await readBytes(file);
  const step = /\.ste?p$/.test(copy) ? withPartKeys(bytes.toString("latin1")) : undefined;
  await writeFile(join(folder, copy), step ? Buffer.from(step.text, "latin1") : bytes);
  const examine = async (script: string): Promise<Model> => {
    await parse(script + LIST_MODEL);
    return modelOf(await readFile(join(folder, "model.txt"), "latin1"), step?.parts);
  };

  const merge = (...options: string[]): string =>
    ['SetFactory("OpenCASCADE");', ...options, `Merge "${copy}";\n`].join("\n");
  let opening = merge();
  let model = await examine(opening);
  const { bounds } = model;
  const diagonal = Math.hypot(...[0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]));
  if (holds === "faces" && model.solids.length === 0 && model.faces.length > 0) {
    const sewn = merge(`Geometry.Tolerance = ${SEWING * diagonal};`, "Geometry.OCCSewFaces = 1;");
    opening = `${sewn}Geometry.Tolerance = 1e-8;\nGeometry.OCCSewFaces = 0;\n`;
    opening += fillShells((await examine(opening)).faces);
    model = await examine(opening);
  }

  const { solids } = model;
  const bounding = new Set(solids.flatMap(({ boundary }) => boundary));
  const sheets = model.faces.filter(({ tag }) => !bounding.has(tag));
  const metals = metal.map((key) => solidsCalled(key, solids));
  const margin =
    typeof air === "object"
      ? Math.min(Math.max(air.least, AIR.least * diagonal), AIR.most * diagonal)
      : air;
  const isMetal = ({ tag }: Entity): boolean => metals.flat().includes(tag);
  const piecesOf = (tags: number[]): string => tags.map((tag) => `solid${tag}()`).join();
  // Without names to keep, overlaps stay pieces of their own, with the numbers that Gmsh gives.
  const isTracked = margin || metal.length > 0 || solids.some(({ names }) => names.length > 0);
  const script = [
    opening,
    isTracked ? withoutOverlaps(solids, isMetal) : "",
    margin ? airRound(bounds, margin) : "",
    joined(sheets),
    ...metals.map(
      (tags, i) =>
        `Physical Surface(${ADDED.metal + i}) = Abs(Boundary{ Volume{${piecesOf(tags)}}; });`,
    ),
    metals.length > 0 ? `Delete{ Volume{${piecesOf([...new Set(metals.flat())])}}; }` : "",
    margin ? sidesOfAir(bounds, margin) : "",
    ...(isTracked
      ? solids
          .filter((solid) => !isMetal(solid))
          .map(({ tag }) => `Physical Volume(${tag}) = {${piecesOf([tag])}};`)
      : [groupEach("Volume")]),
    groupEach("Surface"),
    ...(size ? solids.filter((solid) => !isMetal(solid)) : []).map(({ tag, names }) => {
      const least = Math.min(...[`${tag}`, ...names].map((name) => size!(name)));
      return `MeshSize{ PointsOf{ Volume{${piecesOf([tag])}}; } } = ${Math.min(least, diagonal)};`;
    }),
    `Mesh.MeshSizeFromCurvature = 8;\nMesh.MeshSizeMin = ${SMALLEST * diagonal};`,
    size ? `Mesh.MeshSizeMax = ${size()};\n` : "",
  ].join("\n");

  const added = [
    ...SIDES.map((name, i) => ({ tag: ADDED.sides + i, names: [name], role: "open" as const })),
    ...metal.map((key, i) => ({
      tag: ADDED.metal + i,
      names: [metalSurface(key)],
      role: "metal" as const,
    })),
  ];
  const named = (mesh: Mesh): Mesh => {
    const regions = withNames(mesh.regions!, [...solids, { tag: ADDED.air, names: ["air"] }]);
    const surfaces = withNames(mesh.surfaces!, [...sheets, ...added]).map((surface) => {
      const role = added.find(({ tag }) => tag === surface.tag)?.role;
      return role ? { ...surface, role } : surface;
    });
    const warnings = sheets
      .filter(({ tag, names }) => names.length > 0 && !surfaces.some((kept) => kept.tag === tag))
      .map(
        ({ names }) =>
          `Face "${names[0]}" is cut into pieces by a solid, so they have numbers and no name. ` +
          "Make it end on the solid.",
      );
    return { ...mesh, regions, surfaces, warnings: [...mesh.warnings!, ...warnings] };
  };
  return { script, named };
}

const LIST_MODEL = `
Printf("") > "model.txt";
${["Volume", "Surface"]
  .map(
    (kind) => `
tags() = ${kind}{:};
For i In {0 : #tags() - 1}
  box() = BoundingBox ${kind}{tags(i)};
  Printf("${kind} %.0f %.17g %.17g %.17g %.17g %.17g %.17g", tags(i), box(0), box(1), box(2), box(3), box(4), box(5)) >> "model.txt";
  Printf(StrCat("Label ", ${kind}{tags(i)})) >> "model.txt";
  boundary() = Abs(Boundary{ ${kind}{tags(i)}; });
  For j In {0 : #boundary() - 1}
    Printf("Boundary %.0f", boundary(j)) >> "model.txt";
  EndFor
EndFor`,
  )
  .join("")}
`;

/** Reads what `LIST_MODEL` printed. */
function modelOf(listing: string, parts = new Map<string, Part>()): Model {
  const model: Model = {
    bounds: [1, 1, 1, -1, -1, -1].map((sign) => sign * Infinity),
    solids: [],
    faces: [],
  };
  const seen = new Map<Part | undefined, number>();
  let last: Part | undefined;
  for (const entry of listing.split(/^(?=Volume |Surface )/m).slice(1)) {
    const [head, label, ...rest] = entry.trim().split("\n");
    const [tag, ...box] = head.split(" ").slice(1).map(Number);
    const isSolid = head.startsWith("Volume");
    model.bounds = model.bounds.map((x, i) => (i < 3 ? Math.min : Math.max)(x, box[i]));
    // Gmsh 4.8 labels only the first solid of a part.
    const isFurther: boolean =
      isSolid && last !== undefined && seen.get(last)! % last.solids.length > 0;
    const part: Part | undefined =
      parts.get(label.match(/part#\d+/g)?.at(-1) ?? "") ?? (isFurther ? last : undefined);
    last = part;
    const earlier = seen.get(part) ?? 0;
    if (isSolid) seen.set(part, earlier + 1);
    // A part that an assembly uses twice brings its solids twice.
    const own = isSolid ? part?.solids[earlier % part.solids.length] : undefined;
    const names = [...new Set([own ?? "", part?.name ?? ""])].filter(Boolean);
    const boundary = rest.map((line) => Number(line.split(" ")[1]));
    (isSolid ? model.solids : model.faces).push({ tag, names, boundary, box });
  }
  return model;
}

/** A solid for each set of faces that are joined by their curves. Gmsh would keep one at most. */
function fillShells(faces: Entity[]): string {
  let shells: Entity[][] = [];
  for (const face of faces) {
    const joined = shells.filter((shell) =>
      shell.some(({ boundary }) => boundary.some((curve) => face.boundary.includes(curve))),
    );
    shells = [...shells.filter((shell) => !joined.includes(shell)), [...joined.flat(), face]];
  }
  return shells
    .filter(isClosed)
    .map((shell, i) => {
      const faces = shell.map(({ tag }) => tag);
      return `loop = newsl;\nSurface Loop(loop) = {${faces}};\nVolume(${i + 1}) = {loop};\n`;
    })
    .join("");
}

/** Each curve of a closed shell bounds two faces, or one twice. A cone's tip is a curve that bounds one. */
function isClosed(shell: Entity[]): boolean {
  const curves = shell.flatMap(({ boundary }) => boundary);
  const isFree = (curve: number): boolean => curves.indexOf(curve) === curves.lastIndexOf(curve);
  return shell.every(({ boundary }) => boundary.filter(isFree).length <= 2);
}

function solidsCalled(key: string | number, solids: Entity[]): number[] {
  const word = `${key}`.normalize().toLowerCase();
  const found = solids.filter(({ tag, names }) =>
    [`${tag}`, ...names].some((name) => name.normalize().toLowerCase() === word),
  );
  if (found.length > 0) return found.map(({ tag }) => tag);
  const known = solids.flatMap(({ tag, names }) => (names.length > 0 ? names : `${tag}`));
  const cure = suggest(`${key}`, [...new Set(known)]);
  throw new InputError(`The model has no solid ${JSON.stringify(key)}. ${cure}`, {
    key: ["mesh", "metal"],
  });
}

/** Where solids overlap, metal stays, and else the smaller. `solid7()` lists what is left of solid 7. */
function withoutOverlaps(solids: Entity[], isMetal: (solid: Entity) => boolean): string {
  const room = ({ box }: Entity): number =>
    (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const ranked = solids.toSorted((a, b) => +isMetal(b) - +isMetal(a) || room(a) - room(b));
  const lines = ranked.map(({ tag, box }, rank) => {
    const cutters = ranked
      .slice(0, rank)
      .filter((other) => overlaps(Float64Array.from(box), other.box))
      .map((other) => `solid${other.tag}()`);
    if (cutters.length === 0) return `solid${tag}() = {${tag}};`;
    return `solid${tag}() = BooleanDifference{ Volume{${tag}}; Delete; }{ Volume{${cutters}}; };`;
  });
  return lines.join("\n");
}

/** Solids that touch must share their faces. The spare face keeps pieces from taking a sheet's number. */
function joined(sheets: Entity[]): string {
  if (sheets.length === 0) {
    return "solids() = Volume{:};\nIf (#solids() > 1)\nBooleanFragments{ Volume{:}; Delete; }{}\nEndIf";
  }
  return `
spare = news;
Rectangle(spare) = {0, 0, 0, 1, 1};
BooleanFragments{ Volume{:}; Surface{${sheets.map(({ tag }) => tag)}}; Delete; }{}
Recursive Delete{ Surface{spare}; }`;
}

/** Makes a group of each volume or each surface, with its tag. */
export function groupEach(kind: "Volume" | "Surface"): string {
  return `
tags() = ${kind}{:};
For i In {0 : #tags() - 1}
  Physical ${kind}(tags(i)) = {tags(i)};
EndFor
`;
}

function airRound([x, y, z, ...high]: number[], margin: number): string {
  const box = [x, y, z].map((low) => low - margin);
  const sizes = high.map((top, axis) => top + margin - box[axis]);
  return `
solids() = Volume{:};
air() = {newv};
Box(air(0)) = {${box}, ${sizes}};
If (#solids() > 0)
  air() = BooleanDifference{ Volume{air(0)}; Delete; }{ Volume{solids()}; };
EndIf`;
}

function sidesOfAir(bounds: number[], margin: number): string {
  const sides = SIDES.map((_, side) => {
    const [axis, isHigh] = [side >> 1, side % 2];
    // The box that holds this wall, and ends half-way to the model.
    const box = bounds
      .map((x, i) => x + (i < 3 ? -2 : 2) * margin)
      .with(axis + 3 * (1 - isHigh), bounds[axis + 3 * isHigh] + (isHigh - 0.5) * margin);
    return `Physical Surface(${ADDED.sides + side}) = Surface In BoundingBox{${box}};`;
  });
  return [...sides, `Physical Volume(${ADDED.air}) = {air()};`].join("\n");
}

/** A group with two names is there twice, with the same tag. */
function withNames<G extends Group>(groups: G[], entities: Pick<Entity, "tag" | "names">[]): G[] {
  const namesOf = new Map(entities.map(({ tag, names }) => [tag, names]));
  return groups.flatMap((group) => {
    const names = namesOf.get(group.tag) ?? [];
    return names.length > 0 ? names.map((name) => ({ ...group, name })) : group;
  });
}
