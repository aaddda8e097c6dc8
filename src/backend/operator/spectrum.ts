import { elementVolume } from "../../mesh/geometry.ts";
import { curve } from "../numbering.ts";
import { Arena } from "../runtime/memory.ts";
import type { Operator } from "./operator.ts";

/**
 * A disc inside the Runge-Kutta scheme's region of stability, as far as the left half-plane goes,
 * with 4% to spare in every direction. It reaches −4.1 on the real axis, where the region reaches
 * −4.65 and the upwind operator mostly has its largest eigenvalues.
 */
export const STABLE_DISC = { centre: -1.65, radius: 2.45 };

/** The step is corrected after each round of iterations. Even, so that a round ends where it began. */
const ROUNDS = 8;
const ITERATIONS = 4;

/** The estimate has settled if it falls or rises by less than these factors in each of the last rounds. */
const SETTLED = { rounds: 2, fall: 0.99, rise: 1.002 };

/**
 * Otherwise complex eigenvalues lead, as on many unstructured meshes. Their beats swing the estimate
 * by up to a tenth, so more rounds are made, and the least of them is taken.
 */
const MORE_ROUNDS = 10;

/**
 * The scaled step Δτ for which the spectrum of Δτ·A just fits the disc: the power method on
 * Δτ·A − centre, with Δτ corrected until that grows by the radius. It overwrites both states.
 *
 * `steps` holds a rough stable step for each element.
 */
export async function spectralStep(operator: Operator, steps: Float64Array): Promise<number> {
  const { space, states } = operator;
  const { runtime } = space;
  const { centre, radius } = STABLE_DISC;
  let step = randomise(operator, steps);
  let before = operator.totalEnergy(states[0]);
  const iterate = async (): Promise<number> => {
    const arena = new Arena(runtime.memory);
    const tasks = Array.from({ length: ITERATIONS }, (_, i) => {
      const [input, output] = [states[i % 2], states[1 - (i % 2)]];
      const weights = { keep: -centre / radius, recall: 0, gain: step / radius };
      return operator.tasks({ input, previous: input, output, ...weights }, arena);
    });
    await runtime.start(
      runtime.program(tasks.flat(), [], [{ start: states[0], bytes: space.stateBytes }]),
    );
    arena.free();
    const after = operator.totalEnergy(states[0]);
    const growth = radius * (after / before) ** (0.5 / ITERATIONS);
    // Exact for a real eigenvalue, and right to first order for any other.
    step *= (radius - centre) / (growth - centre);
    before = after;
    return step;
  };
  const estimates = async (rounds: number): Promise<number[]> => {
    const found = [];
    while (found.length < rounds) found.push(await iterate());
    return found;
  };
  const last = (await estimates(ROUNDS)).slice(-SETTLED.rounds - 1);
  const changes = last.slice(1).map((estimate, round) => estimate / last[round]);
  if (changes.every((change) => change > SETTLED.fall && change < SETTLED.rise)) {
    return Math.min(...last);
  }
  return Math.min(...(await estimates(MORE_ROUNDS)));
}

/**
 * Fills the first state with noise, and returns the least of `steps`. The fastest modes live in the
 * elements with the shortest steps, so those get most of the energy, and one among a million shows.
 */
function randomise({ space, states }: Operator, steps: Float64Array): number {
  const { mesh, materials, materialOf } = space.domain;
  const { f64 } = space.runtime.memory;
  const least = steps.reduce((a, b) => Math.min(a, b));
  const unit = space.domain.metresPerUnit / space.length;
  const placeOf = curve(mesh);
  space.elementAt.forEach((element, slot) => {
    // The noise depends on where the element is, and not on its number, its slot or its rank.
    const place = placeOf(element);
    let seed = Math.imul(place ^ (place / 2 ** 24), 0x9e3779b1) || 1;
    // Covariant components of size 1 hold an energy of about ε·h.
    const size = Math.cbrt(elementVolume(mesh, element)) * unit;
    const weight = (least / steps[element]) ** 6 / Math.sqrt(size);
    const { epsilon, mu } = materials[materialOf[element]];
    const [electric, magnetic] = [weight / Math.sqrt(epsilon), weight / Math.sqrt(mu)];
    const start = states[0] + slot * space.elementBytes;
    for (let at = start / 8, end = at + space.elementBytes / 8; at < end; at++) {
      seed ^= seed << 13;
      seed ^= seed >>> 17;
      seed ^= seed << 5;
      f64[at] = ((at & 1 ? magnetic : electric) * seed) / 2 ** 31;
    }
  });
  return least;
}
