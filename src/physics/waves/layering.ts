/** Where flat layers lie, and which of them a point belongs to. */
import { add, dot, scale, type Vec3 } from "../../base/vector.ts";

export interface Layering {
  /** A unit vector. The height of a point x is normal · x, in metres. */
  normal: Vec3;
  /** Ascending heights. */
  interfaces: number[];
  /** Heights that differ by less than this are the same. */
  tolerance: number;
}

/** The index of the layer at a height. An interface belongs to the layer before it. */
export function layerAt({ interfaces, tolerance }: Layering, height: number): number {
  const index = interfaces.findIndex((top) => height <= top + tolerance / 2);
  return index < 0 ? interfaces.length : index;
}

/** `point`, moved just off an interface into the layer of `inner`, since the normal fields jump there. */
export function intoLayer(layering: Layering, point: Vec3, inner: Vec3): Vec3 {
  const { normal, interfaces, tolerance } = layering;
  const [height, layer] = [dot(normal, point), layerAt(layering, dot(normal, inner))];
  const [low = -Infinity, high = Infinity] = [interfaces[layer - 1], interfaces[layer]];
  const wanted = Math.max(low + tolerance, Math.min(height, high - tolerance));
  return add(point, scale(normal, wanted - height));
}
