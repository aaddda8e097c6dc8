/** What a board or a CAD model implies, where the case does not say otherwise. */
import type * as z from "zod/mini";
import { selectSurfaces } from "../mesh/groups.ts";
import type { ConnectedMesh } from "../mesh/mesh.ts";
import { atKey } from "../base/errors.ts";
import { type BoardSpec, layersJoined } from "./keys/board.ts";
import type { boundariesSchema } from "./keys/boundaries.ts";
import { portsSchema } from "./keys/ports.ts";

type Boundaries = z.output<typeof boundariesSchema>;

/** Metal is pec, and the walls of the air absorb. */
export function withImpliedBoundaries(boundaries: Boundaries, mesh: ConnectedMesh): Boundaries {
  if (!mesh.surfaces.some(({ role }) => role)) return boundaries;
  const named = boundaries.flatMap(({ surface }, i) =>
    surface === undefined
      ? []
      : atKey(["boundaries", i, "surface"], () => selectSurfaces(mesh, surface)),
  );
  const metal = mesh.surfaces.filter(
    (surface) => METAL.includes(surface.role) && !named.includes(surface),
  );
  const isOpen =
    mesh.surfaces.some(({ role }) => role === "open") &&
    boundaries.every(({ surface }) => surface !== undefined);
  return [
    ...boundaries,
    ...metal.map(({ tag }) => ({ type: "pec" as const, surface: tag })),
    ...(isOpen ? [{ type: "absorbing" as const }] : []),
  ];
}

const METAL: unknown[] = ["copper", "metal"];

/** A case with no `ports` has a lumped port on each feed. */
export function withFeedPorts<
  Settings extends {
    mesh: { board?: BoardSpec };
    ports: z.output<typeof portsSchema>;
    boundaries: Boundaries;
  },
>(settings: Settings): Settings {
  const { board } = settings.mesh;
  if (!board?.feeds || settings.ports.length > 0) return settings;
  const taken = settings.boundaries.flatMap(({ surface }) => surface ?? []);
  const ports = board.feeds
    .filter(({ name }) => !taken.includes(name))
    .map((feed) => {
      const { from, to } = layersJoined(board, feed, []);
      return { type: "lumped", surface: feed.name, direction: from > to ? "z" : "-z" };
    });
  return { ...settings, ports: portsSchema.parse(ports) };
}
