/** `ports`: lumped and waveguide ports, as they are written. */
import * as z from "zod/mini";
import { atKey, InputError, type Key } from "../../base/errors.ts";
import { selectSurfaces, type Selector } from "../../mesh/groups.ts";
import { type ConnectedMesh, OUTSIDE } from "../../mesh/mesh.ts";
import { bothSides } from "../../mesh/sides.ts";
import type { Direction } from "../../physics/ports/gap.ts";
import {
  converted,
  described,
  list,
  nonZeroVector,
  positiveIn,
  quantityIn,
  quantityThat,
  requireOneOf,
  selector,
} from "../values.ts";

const MOST_MODES = 20;

export const direction = described(
  "Across the gap, the way that E points for a positive voltage; or radial, for a coaxial gap.",
  z.union([z.enum(["radial"]), nonZeroVector]),
);

const surface = described("A name, a tag or a list of them.", selector);

const lumped = z.strictObject({
  type: described("A source behind its resistance, across a small gap.", z.literal("lumped")),
  surface: z.optional(surface),
  direction: z.optional(direction),
  strips: described(
    "In place of surface and direction: several gaps in parallel, as a coplanar line has.",
    z.optional(z.readonly(z.array(z.strictObject({ surface, direction })).check(z.minLength(1)))),
  ),
  resistance: described("Of the whole port: 50 Ω by default.", z.prefault(positiveIn("ohm"), 50)),
});

const modes = quantityThat(
  (value) => Number.isInteger(value) && value >= 1 && value <= MOST_MODES,
  `a whole number from 1 to ${MOST_MODES}`,
);

const waveguide = z.strictObject({
  type: described("The end of a guide or a line, on a plane wall.", z.literal("waveguide")),
  surface,
  modes: described("How many modes it takes. Each counts as a port.", z.prefault(modes, 1)),
  polarization: described(
    "Of modes with the same cut-off, the first has its E along this.",
    z.optional(nonZeroVector),
  ),
  deembed: described("Moves the reference plane inwards, in metres.", z.optional(quantityIn("m"))),
  impedance: described(
    "What S refers to, in place of each mode's own impedance.",
    z.optional(positiveIn("ohm")),
  ),
  terminals: described(
    "Gives S for the port's conductors, in place of its lines' modes.",
    z.optional(z.boolean()),
  ),
});

export const portsSchema = list(
  converted(z.discriminatedUnion("type", [lumped, waveguide]), (port) => {
    if (port.type === "waveguide") return port;
    requireOneOf(port, ["surface", "strips"]);
    if (Boolean(port.direction) !== Boolean(port.strips)) return port;
    const reason = port.strips
      ? 'Give each of the "strips" its own direction.'
      : 'This key is missing. Give the way across the gap, as in "direction: [0, 0, 1]", or radial.';
    throw new InputError(reason, { key: ["direction"] });
  }),
);

export type PortSpec = z.output<typeof portsSchema>[number];

/** A surface of a port, and where the case names it. */
export interface PortPart {
  key: Key;
  /** One side of each triangle. */
  faces: Uint32Array;
  direction?: Direction;
}

export function partsOf(port: PortSpec, entry: number, mesh: ConnectedMesh): PortPart[] {
  const strips = port.type === "lumped" ? port.strips : undefined;
  const parts: readonly { surface?: Selector; direction?: Direction }[] = strips ?? [port];
  return parts.map(({ surface, direction }, i) => {
    const key = strips ? ["ports", entry, "strips", i] : ["ports", entry];
    return { key, direction, faces: atKey([...key, "surface"], () => oneSide(mesh, surface!)) };
  });
}

/** One face for each triangle of some surfaces. */
export function oneSide(mesh: ConnectedMesh, selection: Selector): Uint32Array {
  const all = selectSurfaces(mesh, selection).flatMap(({ faces }) => [...faces]);
  const lower = (face: number): number =>
    mesh.neighbours[face] === OUTSIDE ? face : Math.min(face, mesh.neighbours[face]);
  return Uint32Array.from(new Set(all.map(lower)));
}

/** Both sides of all ports. */
export function portFaces(ports: readonly PortSpec[], mesh: ConnectedMesh): number[] {
  const entries = new Map<number, number>();
  ports.forEach((port, entry) => {
    for (const { key, faces } of partsOf(port, entry, mesh)) {
      for (const face of bothSides(mesh, faces)) {
        if (entries.has(face)) {
          const reason = `It shares faces with ports[${entries.get(face)}]. Give each its own surface.`;
          throw new InputError(reason, { key: [...key, "surface"] });
        }
        entries.set(face, entry);
      }
    }
  });
  return [...entries.keys()];
}
