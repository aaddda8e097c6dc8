/** `boundaries`: what holds on the outside, and on thin sheets inside. */
import * as z from "zod/mini";
import { atKey, InputError } from "../../base/errors.ts";
import { groupLabel, selectSurfaces } from "../../mesh/groups.ts";
import { type ConnectedMesh, type ConnectedSurface, OUTSIDE } from "../../mesh/mesh.ts";
import { periodicFaces } from "../../mesh/periodic.ts";
import { bothSides } from "../../mesh/sides.ts";
import type { Walls } from "../../physics/ports/edges.ts";
import { Condition, type Problem } from "../../physics/problem.ts";
import { isMetal, type Sheet } from "../../physics/sheets.ts";
import { bandOfInterest, type Spectrum } from "../spectrum.ts";
import { converted, described, list, positive, positiveIn, selector } from "../values.ts";
import { blochKeys, isFilm, joinCell } from "./periodic.ts";
import { direction, oneSide } from "./ports.ts";
import { onDemand } from "../on-demand.ts";

const surface = described(
  "A name, a tag or a list of them. Without it: the rest of the outside.",
  z.optional(selector),
);

const boundary = z.discriminatedUnion("type", [
  z.strictObject({
    type: described(
      "pec and pmc are perfect conductors, and may be sheets inside the mesh.",
      z.enum(["pec", "pmc", "absorbing"]),
    ),
    surface,
  }),
  z.strictObject({
    type: described("Joins opposite walls.", z.literal("periodic")),
    surface,
    oblique: described(
      "Follow the plane wave's angle at every frequency.",
      z.optional(z.boolean()),
    ),
    ...blochKeys,
  }),
  z.strictObject({
    type: described("A wall or sheet of metal, with its skin effect.", z.literal("conductor")),
    surface,
    conductivity: described("S/m.", positiveIn("S/m")),
    thickness: described(
      "Metres. Without it, the metal is many skin depths thick.",
      z.optional(positiveIn("m")),
    ),
    mu: described("The metal's relative permeability.", z.prefault(positive, 1)),
  }),
  z.strictObject({
    type: described("A resistive wall or sheet.", z.literal("impedance")),
    surface,
    resistance: described("Ohms per square.", positiveIn("ohm")),
  }),
  z.strictObject({
    type: described("R, L and C, or a measured part, across a small gap.", z.literal("lumped")),
    surface: described("A name, a tag or a list of them.", selector),
    direction,
    resistance: described("Ohms.", z.optional(positiveIn("ohm"))),
    inductance: described("Henries.", z.optional(positiveIn("H"))),
    capacitance: described("Farads.", z.optional(positiveIn("F"))),
    series: described("Whether those are in series, and not in parallel.", z.optional(z.boolean())),
    file: described("In place of them, a one-port Touchstone file.", z.optional(z.string())),
  }),
]);

export const boundariesSchema = list(
  converted(boundary, (spec) => {
    if (spec.type !== "lumped") return spec;
    const hasValues = spec.resistance || spec.inductance || spec.capacitance;
    if (spec.file === undefined ? hasValues : !(hasValues || spec.series)) return spec;
    throw new InputError(
      'Give a "resistance", an "inductance" or a "capacitance", or several. Or give a "file" alone.',
    );
  }),
);

type Spec = z.output<typeof boundary>;

/** The entry of `boundaries` that a face belongs to. */
interface Claim {
  spec: Spec;
  index: number;
  surface?: ConnectedSurface;
}

/** Without monitors in frequency, a metal is fitted from this share of the sources' top up. */
const LOWEST_SHARE = 0.01;

/**
 * The condition of each face, the sheets, and the mesh with its periodic faces joined. Ports and lumped
 * elements take their faces from any other boundary, so that they can lie on a part of a wall.
 */
export function resolveBoundaries(
  specs: readonly Spec[],
  mesh: ConnectedMesh,
  portFaces: readonly number[] = [],
): Pick<Problem, "mesh" | "conditions" | "sheets" | "oblique"> {
  const { claims, rest } = claimFaces(specs, mesh);
  const ports = new Set(portFaces);
  const conditions = new Uint8Array(mesh.neighbours.length);
  const members = specs.map((): number[] => []);
  mesh.neighbours.forEach((neighbour, face) => {
    const isWall = neighbour === OUTSIDE;
    const claim = claims.get(face) ?? (isWall ? rest : undefined);
    if (ports.has(face)) {
      if (claim?.spec.type === "lumped") {
        const reason = "It shares faces with a port. Give each its own surface.";
        throw new InputError(reason, { key: ["boundaries", claim.index, "surface"] });
      }
      conditions[face] = isWall ? Condition.impedance : Condition.interior;
    } else if (claim) {
      conditions[face] = conditionOf(claim.spec, isWall);
      members[claim.index].push(face);
    } else if (isWall) conditions[face] = Condition.pec;
  });

  const entries = specs.map((spec, index) => ({ ...spec, faces: members[index] }));
  const joined = joinCell(mesh, entries, portFaces);
  for (const [index, faces] of members.entries()) {
    if (!isFilm(specs[index])) continue;
    members[index] = [...bothSides(joined, Uint32Array.from(faces)).sort()];
    for (const face of members[index]) {
      if (joined.neighbours[face] !== OUTSIDE) conditions[face] = Condition.interior;
    }
  }
  const sheets = sheetsOf(specs, members, { mesh: joined, conditions });
  return {
    mesh: joined,
    conditions,
    ...(sheets.length > 0 && { sheets }),
    ...(specs.some((spec) => spec.type === "periodic" && spec.oblique) && { oblique: true }),
  };
}

/** The sheets, with each metal's impedance to be fitted over the frequencies that matter. */
export function sheetsInBand(sheets: Sheet[], spectrum: Spectrum): Sheet[] {
  const wanted = bandOfInterest(spectrum);
  if (!wanted) return sheets;
  const band = [wanted[0] || LOWEST_SHARE * wanted[1], wanted[1]] as const;
  return sheets.map((sheet) =>
    isMetal(sheet.load) ? { ...sheet, load: { ...sheet.load, band } } : sheet,
  );
}

export function boundaryWarnings(specs: readonly Spec[], mesh: ConnectedMesh): string[] {
  if (!mesh.periods?.length || specs.some(({ type }) => type === "periodic")) return [];
  return [
    'The mesh declares periodic faces, but they are not joined. To join them, add the boundary "{ type: periodic }".',
  ];
}

function conditionOf(spec: Spec, isWall: boolean): number {
  switch (spec.type) {
    case "periodic":
      return Condition.interior;
    case "conductor":
      return isWall || !spec.thickness ? Condition.pec : Condition.interior;
    case "impedance":
    case "lumped":
      return isWall ? Condition.impedance : Condition.interior;
    default:
      return Condition[spec.type];
  }
}

/** `members` has the faces of each entry. Lumped elements come last, since a radial one needs the metal. */
function sheetsOf(specs: readonly Spec[], members: number[][], walls: Walls): Sheet[] {
  const sheets = specs.flatMap((spec, index): Sheet[] => {
    const faces = Uint32Array.from(members[index]);
    if (spec.type === "impedance")
      return [{ faces, load: { resistance: spec.resistance }, isFilm: true }];
    if (spec.type !== "conductor") return [];
    const { conductivity, mu, thickness } = spec;
    return [Condition.pec, Condition.interior].map((condition) => ({
      faces: faces.filter((face) => walls.conditions[face] === condition),
      load: { conductivity, mu, thickness },
    }));
  });
  specs.forEach((spec, index) => {
    if (spec.type !== "lumped") return;
    const gaps = atKey(["boundaries", index, "direction"], () =>
      onDemand().separateGaps(
        { ...walls, sheets },
        oneSide(walls.mesh, spec.surface),
        spec.direction,
      ),
    );
    const { resistance, inductance, capacitance } = spec;
    for (const { faces, squares } of gaps) {
      const circuit = {
        resistance: resistance && resistance * squares,
        inductance: inductance && inductance * squares,
        capacitance: capacitance && capacitance / squares,
      };
      const load = spec.series || spec.file !== undefined ? { entry: index, squares } : circuit;
      sheets.push({ faces: bothSides(walls.mesh, faces).sort(), load });
    }
  });
  return sheets.filter(({ faces }) => faces.length > 0);
}

/** The entries that name faces, and the one that takes the rest of the outside. */
function claimFaces(
  specs: readonly Spec[],
  mesh: ConnectedMesh,
): { claims: Map<number, Claim>; rest?: Claim } {
  const claims = new Map<number, Claim>();
  let rest: Claim | undefined;
  let declared: Claim | undefined;
  specs.forEach((spec, index) => {
    if (spec.surface !== undefined) {
      atKey(["boundaries", index, "surface"], () => {
        for (const surface of selectSurfaces(mesh, spec.surface!))
          claimSurface(claims, mesh, { spec, index, surface });
      });
    } else if (spec.type === "periodic" && mesh.periods?.length) declared = { spec, index };
    else if (!rest) rest = { spec, index };
    else {
      const reason =
        'Only one boundary can take the rest of the outside. Give this one a "surface".';
      throw new InputError(reason, { key: ["boundaries", index] });
    }
  });
  if (declared) {
    for (const face of periodicFaces(mesh)) if (!claims.has(face)) claims.set(face, declared);
  }
  return { claims, rest };
}

function claimSurface(
  claims: Map<number, Claim>,
  mesh: ConnectedMesh,
  claim: Required<Claim>,
): void {
  const { spec, surface } = claim;
  for (const face of surface.faces) {
    const earlier = claims.get(face);
    if (earlier && (overrides(spec, earlier.spec) || overrides(earlier.spec, spec))) {
      if (earlier.surface === surface) throw conflict(earlier, claim);
      if (overrides(earlier.spec, spec)) continue;
    } else if (earlier && !agree(earlier.spec, spec)) throw conflict(earlier, claim);
    claims.set(face, claim);
    const otherSide = mesh.neighbours[face];
    if (otherSide === OUTSIDE) continue;
    if (spec.type === "absorbing" || spec.type === "periodic") {
      throw new InputError(
        `Surface ${groupLabel(surface)} has faces inside the mesh, which can be pec or pmc sheets but not ${spec.type}.`,
      );
    }
    claims.set(otherSide, claim);
  }
}

/** A lumped element takes its faces from any other entry, and a film from a periodic one. */
function overrides(a: Spec, b: Spec): boolean {
  return a.type === "lumped" ? b.type !== "lumped" : isFilm(a) && b.type === "periodic";
}

/** Whether two entries may share faces: those with values of their own may not. */
function agree(a: Spec, b: Spec): boolean {
  return a === b || (a.type === b.type && !["conductor", "impedance", "lumped"].includes(a.type));
}

function conflict(first: Claim, second: Claim): InputError {
  const [a, b] = [first, second].map(({ surface }) => groupLabel(surface!));
  const [one, other] = [first.spec.type, second.spec.type];
  if (one === other) {
    return new InputError(`It shares faces with boundaries[${first.index}]. A face takes one.`);
  }
  if (first.surface === second.surface) {
    return new InputError(`Surface ${a} is already ${one}, so it cannot be ${other}.`);
  }
  return new InputError(
    `Surfaces ${a} and ${b} share faces, but one is ${one} and the other ${other}. ` +
      'Give them one type, or leave out "surface" from the larger one, so that it takes the rest.',
  );
}
