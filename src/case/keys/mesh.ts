/** `mesh`: a file, a box, or a program's own `Mesh`. */
import * as z from "zod/mini";
import { atKey, InputError, underKey } from "../../base/errors.ts";
import { connect } from "../../mesh/connect.ts";
import { boxElementCount, boxMesh } from "../../mesh/generate/box.ts";
import { checkLimit } from "../../mesh/limits.ts";
import type { ConnectedMesh, Mesh } from "../../mesh/mesh.ts";
import { assertFits, assertShareFits, memoryNeeded } from "../../solver/memory.ts";
import { blameKey, type Files } from "../files.ts";
import { converted, described, requireOneOf } from "../values.ts";
import { boxSchema } from "./box.ts";

export const METRES_PER_UNIT = { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, nm: 1e-9 } as const;

export type Unit = keyof typeof METRES_PER_UNIT;

const unit = z.enum(Object.keys(METRES_PER_UNIT) as Unit[]);

function isMesh(value: unknown): boolean {
  return typeof value === "object" && value !== null && "vertices" in value && "elements" in value;
}

const keys = z.strictObject({
  file: described(
    "A mesh file, or a .geo file for Gmsh, relative to the case file.",
    z.optional(z.union([z.string().check(z.minLength(1)), z.custom<Mesh>(isMesh)])),
  ),
  box: described("A box for the built-in mesher.", z.optional(boxSchema)),
  unit: described(
    "The unit of the mesh's own coordinates, and of nothing else.",
    z.prefault(unit, "m"),
  ),
});

export const meshSchema = z.union([
  converted(z.custom<Mesh & { unit?: Unit }>(isMesh), (mesh): z.output<typeof keys> => {
    const given = mesh.unit ?? "m";
    if (unit.options.includes(given)) return { file: mesh, unit: given };
    throw new InputError(`Choose from ${unit.options.join(", ")}.`, { key: ["unit"] });
  }),
  converted(keys, (mesh) => requireOneOf(mesh, ["file", "box"])),
]);

export async function resolveMesh(
  { file, box }: z.output<typeof meshSchema>,
  order: number,
  files: Files,
  ranks = 1,
): Promise<ConnectedMesh> {
  if (box) return underKey(["mesh", "box"], () => meshBox(box, order, ranks));
  if (typeof file !== "string") return atKey(["mesh"], () => connect(file!));
  try {
    return connect(await files.readMesh(file));
  } catch (error) {
    throw blameKey(["mesh", "file"], error);
  }
}

function meshBox(box: z.output<typeof boxSchema>, order: number, ranks: number): ConnectedMesh {
  const elements = boxElementCount(box);
  if (ranks === 1) assertFits(elements, order);
  checkLimit(elements, "elements", {});
  assertShareFits(memoryNeeded(elements / ranks, order), ranks);
  return connect(boxMesh(box));
}
