import { norm, vectorAt } from "../../src/base/vector.ts";
import { colourImage } from "../../src/report/png.ts";
import type { Simulation } from "../../src/node/index.ts";
import { VALUES_PER_SAMPLE } from "../../src/solver/solution.ts";

const PIXELS = 300;

/** |E| in the plane y = 0 as SVG, with z to the right and the outline of the sphere. */
export function fieldPicture(simulation: Simulation): string {
  const points = Array.from({ length: PIXELS ** 2 }, (_, pixel) => {
    const [row, column] = [Math.floor(pixel / PIXELS), pixel % PIXELS];
    return [(row + 0.5) / PIXELS - 0.5, 0, (column + 0.5) / PIXELS];
  });
  const samples = simulation.sampleMany(points.flat());
  const sizes = points.map((_, pixel) => norm(vectorAt(samples, (pixel * VALUES_PER_SAMPLE) / 3)));
  const top = Math.ceil(2 * sizes.reduce((a, b) => Math.max(a, b))) / 2;
  const field = colourImage(
    sizes.map((size) => size / top),
    PIXELS,
  );
  const bar = colourImage(
    Array.from({ length: 100 }, (_, level) => level / 99),
    1,
  );
  const ticks = [0, 0.5, 1].map(
    (share) => `<text x="${70 + 400 * share}" y="440">${share}</text>
  <text x="62" y="${425 - 400 * share}" text-anchor="end">${share - 0.5}</text>
  <text x="512" y="${425 - 400 * share}" text-anchor="start">${share * top}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="590" height="475" viewBox="0 0 590 475"
  font-family="sans-serif" font-size="15" text-anchor="middle">
  <rect width="590" height="475" fill="white"/>
  <image x="70" y="20" width="400" height="400" href="${field}"/>
  <circle cx="270" cy="220" r="60" fill="none" stroke="white" stroke-dasharray="4 4"/>
  <image x="488" y="20" width="18" height="400" preserveAspectRatio="none" href="${bar}"/>
  ${ticks.join("\n  ")}
  <text x="270" y="464">z (m)</text>
  <text transform="translate(24 220) rotate(-90)">x (m)</text>
  <text transform="translate(572 220) rotate(-90)">|E| (V/m)</text>
</svg>
`;
}
