import { add, norm, normalize, scale, subtract } from "../../../src/base/vector.ts";
import { seeded } from "../../support/random.ts";

const { PI } = Math;
const ball = (radius) => (4 / 3) * PI * radius ** 3;
const sphere = (name, center, radius) => ({ type: "sphere", name, center, radius });
const near = (random, point, spread = 0.5) => point.map((x) => x + spread * random());

function cylinder(from, to, radius) {
  const shapes = [{ type: "cylinder", name: "it", from, to, radius }];
  return { shapes, volume: PI * radius ** 2 * norm(subtract(to, from)) };
}

/** Random shapes in a box of 8³ unit cells, with the true volume of the region "it". */
const KINDS = {
  "a sphere five cells across": (random) => ({
    shapes: [sphere("it", near(random, [4, 4, 4]), 2.5)],
    volume: ball(2.5),
  }),
  "a sphere two to seven cells across": (random) => {
    const radius = 2.25 + 1.25 * random();
    return { shapes: [sphere("it", near(random, [4, 4, 4]), radius)], volume: ball(radius) };
  },
  "a sphere that cuts, touches or nears a wall": (random) => {
    const center = near(random, [4, 4, 2], 1);
    const cut = Math.max(0, 2.5 - center[2]);
    return {
      shapes: [sphere("it", center, 2.5)],
      volume: ball(2.5) - PI * cut ** 2 * (2.5 - cut / 3),
    };
  },
  "a sphere that rests on a slab": (random) => {
    const [x, y, top] = near(random, [4, 4, 1.5]);
    const slab = { type: "box", name: "slab", min: [0, 0, 0], max: [8, 8, top] };
    return { shapes: [slab, sphere("it", [x, y, top + 2.5], 2.5)], volume: ball(2.5) };
  },
  "a shell 0.3 to 1.3 cells thick": (random) => {
    const [center, core] = [near(random, [4, 4, 4]), 2.2 + 0.5 * random()];
    return {
      shapes: [sphere("it", center, 3), sphere("core", center, core)],
      volume: ball(3) - ball(core),
    };
  },
  "two spheres that overlap": (random) => {
    const [a, b] = [near(random, [3.1, 3.1, 3.1]), near(random, [4.9, 4.9, 4.9])];
    const apart = norm(subtract(a, b));
    const lens = (PI / 12) * (10 + apart) * (5 - apart) ** 2;
    return { shapes: [sphere("it", a, 2.5), sphere("later", b, 2.5)], volume: ball(2.5) - lens };
  },
  "a cylinder along any axis": (random) => {
    const center = near(random, [4, 4, 4]);
    const half = scale(normalize(near(random, [0, 0, 0])), 1.5 + 0.7 * random());
    return cylinder(subtract(center, half), add(center, half), 2 + 0.5 * random());
  },
  "a rod from wall to wall": (random) => {
    const [x, y] = near(random, [4, 4]);
    return cylinder([x, y, 0], [x, y, 8], 2.2 + random());
  },
};

export const PLACEMENTS = Object.keys(KINDS);

export function placement(kind, seed) {
  const { shapes, volume } = KINDS[kind](seeded(seed));
  return { options: { max: [8, 8, 8], cells: 8, shapes }, volume };
}
