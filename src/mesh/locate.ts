import type { Vec3 } from "../base/vector.ts";
import { boxAround, BoxTree, overlaps } from "./box-tree.ts";
import { barycentric, elementBox, roundingAt, volumeToArea } from "./geometry.ts";
import { elementCount, type Mesh } from "./mesh.ts";

export interface Location {
  element: number;
  /** The weights of the element's corners, in the mesh's order. They sum to 1. */
  barycentric: number[];
}

/** The barycentric distance within which a point is on an element's face. */
const ON_FACE = 1e-9;

/** How far outside a wall a point still belongs to it: enough for coordinates of eight digits. */
const NEAR_WALL = 1e-6;

/** A point whose barycentric coordinates are all above this is in one element only. */
const WELL_INSIDE = 1e-3;

/** Building the tree costs about as much as this many scans of all elements. */
const SCANS_BEFORE_TREE = 12;

/** Finds the elements at points given in the mesh's unit. */
export class PointLocator {
  private tree?: BoxTree;
  private scans = 0;
  private last?: Location;

  constructor(private readonly mesh: Mesh) {}

  /** The element that holds a point. Where several touch it, the first in the mesh. */
  locate(point: Vec3): Location | undefined {
    // Points come in rows, and one that is well inside the last one's element is in no other.
    if (this.last) {
      const { element } = this.last;
      const weights = barycentric(this.mesh, element, point);
      if (weights.every((weight) => weight > WELL_INSIDE)) return { element, barycentric: weights };
    }
    return (this.last = this.touching(point)[0]);
  }

  /** All elements that hold a point inside or on their surface, in the mesh's order. */
  touching(point: Vec3): Location[] {
    const rounding = roundingAt(point);
    if (!Number.isFinite(rounding)) return [];
    const on: Location[] = [];
    const near: Location[] = [];
    this.search(boxAround(point, rounding), (element) => {
      const weights = barycentric(this.mesh, element, point);
      const least = Math.min(weights[0], weights[1], weights[2], weights[3]);
      const outside = -least - rounding / volumeToArea(this.mesh, element);
      if (outside > NEAR_WALL) return;
      (outside <= ON_FACE ? on : near).push({ element, barycentric: weights });
    });
    return (on.length > 0 ? on : near).sort((a, b) => a.element - b.element);
  }

  private search(box: Float64Array, visit: (element: number) => void): void {
    const count = elementCount(this.mesh);
    const margin = 4 * NEAR_WALL;
    if (this.scans++ < SCANS_BEFORE_TREE) {
      const candidate = new Float64Array(6);
      for (let element = 0; element < count; element++) {
        elementBox(this.mesh, element, margin, candidate);
        if (overlaps(box, candidate)) visit(element);
      }
      return;
    }
    if (!this.tree) {
      const boxes = new Float64Array(6 * count);
      for (let element = 0; element < count; element++) {
        elementBox(this.mesh, element, margin, boxes, 6 * element);
      }
      this.tree = new BoxTree(boxes);
    }
    this.tree.search(box, visit);
  }
}
