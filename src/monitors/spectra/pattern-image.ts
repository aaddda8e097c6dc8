/** An antenna's pattern in three dimensions. */
import { dot, norm, scale, type Vec3, vectorAt } from "../../base/vector.ts";
import type { Facet } from "../../mesh/facets.ts";
import type { ImagePlot } from "../../solver/plot.ts";
import { surfaceImage } from "../../report/surface.ts";
import { inDecibels } from "./patterns.ts";
import { sphericalFrame } from "./radiation.ts";

/** The pattern's radius is its value in dB above this far below its peak. */
const DYNAMIC_RANGE = 25;

/** Steps from pole to pole: 7.5°, which resolves the beam of an antenna up to about two wavelengths wide. */
const FEWEST_STEPS = 24;
const MOST_STEPS = 72;

/** `gainAt` takes degrees. The antenna is `wavelengths` across, or less. */
export function patternImage(
  title: string,
  label: string,
  wavelengths: number,
  gainAt: (theta: number, phi: number) => number,
): ImagePlot[] {
  const steps = Math.min(Math.max(2 * Math.ceil(6 * wavelengths), FEWEST_STEPS), MOST_STEPS);
  const gains = Array.from({ length: steps + 1 }, (_, i) =>
    Array.from({ length: 2 * steps }, (_, j) =>
      inDecibels(gainAt((180 * i) / steps, (180 * j) / steps)),
    ),
  );
  const least = Math.max(...gains.flat()) - DYNAMIC_RANGE;
  if (!Number.isFinite(least)) return [];
  const nodes = gains.map((ring, i) =>
    ring.map((gain, j) => {
      const direction = sphericalFrame((Math.PI * i) / steps, (Math.PI * j) / steps)[0];
      return scale(direction, Math.max(gain - least, 0));
    }),
  );
  const triangles = nodes.slice(1).flatMap((lower, i) =>
    nodes[i].flatMap((node, j, upper): Facet[] => {
      const next = (j + 1) % upper.length;
      return [
        [node, lower[j], lower[next]],
        [node, lower[next], upper[next]],
      ];
    }),
  );
  const radii = triangles.map((corners) => vectorAt(corners.map(norm), 0));
  const gain = (triangle: number, weights: Vec3): number => least + dot(radii[triangle], weights);
  return [surfaceImage(title, { label, unit: "dBi" }, triangles, gain)];
}
