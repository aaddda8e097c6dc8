/** Microstrip circuits between two lumped ports, with their S by openEMS 0.0.35 from bench/openems_printed.py, on cells of 0.075 mm. */
import type { CaseOptions } from "../../src/node/index.ts";

type Rectangle = [min: [number, number], max: [number, number]];

/** In mm, on a ground at z = 0. */
export interface Circuit {
  box: [min: [number, number, number], max: [number, number, number]];
  height: number;
  epsilon: number;
  metal: Rectangle[];
  ports: Rectangle[];
  /** How long openEMS runs, in seconds. */
  end: number;
  /** The frequency in GHz, then the real and imaginary parts of S11 and of S21. */
  openEms: number[][];
}

export const CIRCUITS: Record<string, Circuit> = {
  "An open stub": {
    box: [
      [-9, -4, 0],
      [9, 16, 4],
    ],
    end: 2.2e-9,
    height: 0.254,
    epsilon: 3.66,
    metal: [
      [
        [-6, -0.3],
        [6, 0.3],
      ],
      [
        [-0.3, 0.3],
        [0.3, 12.3],
      ],
    ],
    ports: [
      [
        [-6, -0.3],
        [-6, 0.3],
      ],
      [
        [6, -0.3],
        [6, 0.3],
      ],
    ],
    openEms: [
      [0.5, -0.041, -0.121, 0.939, -0.32],
      [1.0, -0.159, -0.203, 0.762, -0.595],
      [1.5, -0.333, -0.209, 0.489, -0.779],
      [2.0, -0.528, -0.102, 0.16, -0.828],
      [2.5, -0.68, 0.153, -0.157, -0.699],
      [3.0, -0.658, 0.559, -0.325, -0.383],
      [3.5, -0.276, 0.946, -0.15, -0.044],
      [4.0, 0.347, 0.893, 0.257, -0.101],
      [4.5, 0.647, 0.427, 0.343, -0.523],
      [5.0, 0.563, 0.039, 0.055, -0.819],
      [5.5, 0.367, -0.137, -0.322, -0.858],
      [6.0, 0.195, -0.173, -0.64, -0.718],
      [6.5, 0.075, -0.137, -0.861, -0.476],
      [7.0, 0.011, -0.067, -0.977, -0.181],
    ],
  },
  "A stepped low-pass filter": {
    box: [
      [-13, -7, 0],
      [13, 7, 6],
    ],
    end: 1.5e-9,
    height: 0.8,
    epsilon: 4.4,
    metal: [
      [
        [-10, -0.75],
        [-5, 0.75],
      ],
      [
        [-5, -0.15],
        [-1.5, 0.15],
      ],
      [
        [-1.5, -3.5],
        [1.5, 3.5],
      ],
      [
        [1.5, -0.15],
        [5, 0.15],
      ],
      [
        [5, -0.75],
        [10, 0.75],
      ],
    ],
    ports: [
      [
        [-10, -0.75],
        [-10, 0.75],
      ],
      [
        [10, -0.75],
        [10, 0.75],
      ],
    ],
    openEms: [
      [1.0, -0.008, -0.004, 0.515, -0.857],
      [2.0, -0.101, 0.059, -0.495, -0.858],
      [3.0, 0.032, 0.38, -0.914, 0.084],
      [4.0, 0.646, 0.235, -0.236, 0.674],
      [5.0, 0.691, -0.518, 0.297, 0.388],
      [6.0, 0.092, -0.93, 0.337, 0.031],
      [7.0, -0.564, -0.777, 0.202, -0.148],
      [8.0, -0.932, -0.258, 0.052, -0.193],
    ],
  },
};

export function circuitCase({ box, height, epsilon, metal, ports, openEms }: Circuit): CaseOptions {
  const [min, max] = box;
  return {
    mesh: {
      unit: "mm",
      box: {
        min,
        max,
        cells: [5, 6, 2],
        shapes: [{ type: "box", name: "substrate", min, max: [max[0], max[1], height] }],
        surfaces: [
          ...metal.map(
            ([from, to]) =>
              ({ name: "metal", min: [...from, height], max: [...to, height] }) as const,
          ),
          ...ports.map(
            ([from, to], i) =>
              ({ name: `port${i}`, min: [...from, 0], max: [...to, height] }) as const,
          ),
        ],
      },
    },
    precision: "single",
    materials: [{ region: "substrate", epsilon }],
    boundaries: [{ type: "pec", surface: ["metal", "zmin"] }, { type: "absorbing" }],
    ports: ports.map((_, i) => ({ type: "lumped", surface: `port${i}`, direction: "z" })),
    monitors: [
      { type: "s-parameters", name: "s", frequencies: openEms.map(([f]) => 1e9 * f), excite: [1] },
    ],
  };
}
