/** Fits as few passive poles as will do to a measured permittivity. */
import { EPS0 } from "../constants.ts";
import { type Material, MOST_POLES, type Pole } from "../material.ts";
import {
  denominator,
  isSecondOrder,
  type Model,
  refine,
  type Refined,
  type Term,
  weights,
} from "./least-squares.ts";
import {
  type Band,
  largestLoss,
  logSpaced,
  type Measurement,
  type Sample,
  samplesAt,
  NO_LOSS,
  TOLERANCE,
} from "./measurement.ts";

/** How eagerly poles are added. */
export interface Effort {
  /** A pole must bring the misfit below this share to be worth its memory and time. */
  worthwhile: number;
  /** A resonance must be this wide, in gaps between the measured points. */
  narrowest: number;
  /** The fewest samples in each such gap. Without any inside it, the poles could put a peak there. */
  parts: number;
}

const USUAL_EFFORT: Effort = { worthwhile: 0.85, narrowest: 0.5, parts: 2 };

/** Of two terms that fit equally well, the one with fewer parameters wins by this factor each. */
const PARSIMONY = 1.03;

/** A term below this share of |ε| is none. */
const NEGLIGIBLE = 1e-6;

const SAMPLES = { least: 24, most: 80 };

/** Each new term is tried from many starts for a few iterations, and the best few run on. */
const SEARCH = { trial: 10, finalists: 3, final: 60 };

export interface Limits {
  /** The error at which no more poles are added. */
  tolerance?: number;
  /** The most poles. A conductivity counts as one. */
  poles?: number;
}

/** `band` must lie within the measurement's range. No random number is drawn. */
export function fitPoles(
  measurement: Measurement,
  band: Band,
  { tolerance = TOLERANCE, poles = MOST_POLES }: Limits = {},
  { worthwhile, narrowest, parts } = USUAL_EFFORT,
): Material {
  const top = band[1];
  const points = pointsToFit(measurement, band);
  const isAllowed = (term: Term): boolean =>
    isResolved(
      term,
      points.map((f) => f / top),
      narrowest,
    );
  const frequencies = measurement.frequencies ? subdivided(points, parts) : points;
  const samples = samplesAt(measurement, frequencies).map(([f, real, imaginary]): Sample => [
    f / top,
    real,
    imaginary,
  ]);
  const mean = samples.reduce((sum, [, real]) => sum + real, 0) / samples.length;
  let best = refine({ epsilon: mean, terms: [] }, samples, SEARCH.final);
  let latest = best;
  // One pole that gains little may open the way for the next.
  while (
    best.misfit > tolerance &&
    latest.model.terms.length < Math.min(poles, best.model.terms.length + 2)
  ) {
    const next = withAnotherTerm(latest.model, samples, isAllowed);
    if (!next) break;
    latest = next;
    const added = latest.model.terms.length - best.model.terms.length;
    if (latest.misfit < worthwhile ** added * best.misfit) best = latest;
  }
  return materialOf(pruned(best.model, samples), top);
}

/** Without the terms that later ones have made idle, and without damping where the data have no loss. */
function pruned({ epsilon, terms }: Model, samples: Sample[]): Model {
  const matters = (term: Term): boolean =>
    samples.some(
      (sample) =>
        (term.strength / Math.hypot(...denominator(term, sample[0]))) * weights(sample)[0] >
        NEGLIGIBLE,
    );
  const undamped = (term: Term): Term => {
    const [, resonance = 0] = term.shape;
    const isInBand = resonance >= samples[0][0] && resonance <= 1;
    return isInBand ? term : { ...term, shape: term.shape.with(0, 0) };
  };
  const kept = terms.filter(matters);
  return { epsilon, terms: isLossless(samples) ? kept.map(undamped) : kept };
}

function isLossless(samples: Sample[]): boolean {
  return largestLoss(samples) < NO_LOSS;
}

/** The band's ends and the measured points between them, thinned if they are many. */
function pointsToFit({ frequencies }: Measurement, band: Band): number[] {
  if (!frequencies) return logSpaced(band, 2 * SAMPLES.least);
  const inside = frequencies.filter((f) => f > band[0] && f < band[1]);
  const stride = Math.ceil(inside.length / SAMPLES.most);
  return [band[0], ...inside.filter((_, i) => i % stride === 0), band[1]];
}

/** With each gap cut into `least` parts, or more if the points are few. */
function subdivided(points: number[], least: number): number[] {
  const parts = Math.max(least, Math.ceil(SAMPLES.least / (points.length - 1)));
  return [
    points[0],
    ...points.slice(1).flatMap((f, i) => logSpaced([points[i], f], parts + 1).slice(1)),
  ];
}

function withAnotherTerm(
  model: Model,
  samples: Sample[],
  isAllowed: (term: Term) => boolean,
): Refined | undefined {
  const cost = ({ misfit, model }: Refined): number =>
    misfit * PARSIMONY ** model.terms.at(-1)!.shape.length;
  const ranked = (starts: Model[], iterations: number): Refined[] =>
    starts
      .map((start) => refine(start, samples, iterations))
      .filter((found) => found.model.terms.every(isAllowed))
      .sort((a, b) => cost(a) - cost(b));
  const starts = seeds(model, samples).map((term) => ({ ...model, terms: [...model.terms, term] }));
  const finalists = ranked(starts, SEARCH.trial).slice(0, SEARCH.finalists);
  return ranked(
    finalists.map((found) => found.model),
    SEARCH.final,
  )[0];
}

/** Terms of every kind across the band, as large as the data where they are most felt, or a tenth of that after the first. */
function seeds(model: Model, samples: Sample[]): Term[] {
  const low = samples[0][0];
  const shapes: Omit<Term, "strength">[] = [
    { type: "conductivity", shape: [] },
    { type: "drude", shape: [low / 20] },
    { type: "drude", shape: [Math.sqrt(low)] },
    ...logSpaced([low / 2, 2], 4).map((f) => ({ type: "debye" as const, shape: [f] })),
    ...logSpaced([low, 1], 8).map((f) => ({ type: "lorentz" as const, shape: [f / 5, f] })),
    ...[low / 2, 1.2, 2].map((f) => ({ type: "lorentz" as const, shape: [f / 100, f] })),
  ];
  const suited = shapes.filter(({ type }) => !isLossless(samples) || isSecondOrder(type));
  return suited.map((shape) => {
    const term = { ...shape, strength: 1 };
    const sizes = samples.map(
      (sample) => Math.hypot(...denominator(term, sample[0])) / weights(sample)[0],
    );
    return { ...term, strength: Math.min(...sizes) / (model.terms.length > 0 ? 10 : 1) };
  });
}

/** A resonance that is narrower than the gap between two points could hide in it, or just past the band's end. */
function isResolved(
  { type, shape: [damping, resonance] }: Term,
  points: number[],
  narrowest: number,
): boolean {
  if (type !== "lorentz") return true;
  const above = Math.max(
    1,
    points.findIndex((f, i) => f > resonance || i === points.length - 1),
  );
  const [low, high] = [points[above - 1], points[above]];
  const beyond = Math.max(0, low - resonance, resonance - high);
  return Math.hypot(damping, beyond / 2) > narrowest * (high - low);
}

/** In SI units, to six digits, so that what is printed can be pasted into a case. */
function materialOf({ epsilon, terms }: Model, top: number): Material {
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const hertz = (value: number): number => (value < 1e-9 ? 0 : rounded(value * top));
  let conductivity = 0;
  const poles: Pole[] = [];
  for (const {
    type,
    strength,
    shape: [first, resonance],
  } of terms) {
    if (type === "conductivity") conductivity += 2 * Math.PI * top * EPS0 * strength;
    else if (type === "drude")
      poles.push({ type, plasmaFrequency: hertz(Math.sqrt(strength)), damping: hertz(first) });
    else if (type === "debye")
      poles.push({
        type,
        deltaEpsilon: rounded(strength / first),
        relaxationTime: rounded(1 / (2 * Math.PI * top * first)),
      });
    else
      poles.push({
        type,
        deltaEpsilon: rounded(strength / resonance ** 2),
        frequency: rounded(resonance * top),
        damping: hertz(first),
      });
  }
  return {
    epsilon: rounded(epsilon),
    mu: 1,
    ...(conductivity && { conductivity: rounded(conductivity) }),
    ...(poles.length > 0 && { poles }),
  };
}
