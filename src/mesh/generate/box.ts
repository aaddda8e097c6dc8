import { connect } from "../connect.ts";
import type { ConnectedMesh, Mesh } from "../mesh.ts";
import { curve } from "./curve.ts";
import { imprint, release } from "./imprint.ts";
import { improve } from "./improve.ts";
import { latticeMesh, type ShapeFitter } from "./lattice-mesh.ts";
import type { BoxOptions } from "./options.ts";
import { withShapeError } from "./shape-error.ts";

export type { BoxOptions };

/** Meshes a box with any shapes in it. */
export function boxMesh(options: BoxOptions): Mesh {
  return latticeMesh(options, fitShapes);
}

/** The same, connected, and measured against its shapes once connecting has untangled it. */
export function fittedMesh(options: BoxOptions): ConnectedMesh {
  return withShapeError(connect(boxMesh(options)), options);
}

const fitShapes: ShapeFitter = (editable, layout, degree) => {
  for (const { polygon } of layout.sheets)
    if (polygon) imprint(editable, polygon.outline, Infinity);
  layout.bodies.forEach(
    ({ solid, imprinted }, body) => imprinted && imprint(editable, solid, layout.labels[body]),
  );
  release(editable, "face");
  improve(editable, degree > 1);
  return degree > 1 ? curve(editable, degree) : undefined;
};
