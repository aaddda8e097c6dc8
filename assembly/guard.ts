// Tells from a run's energy whether it has blown up. The solver and the WASI command both ask here.
//
// `judge` looks for growth in modes that are too fast for the step. `audit` holds a run to passivity:
// with du/dt = A u + b(t), a passive A has √W(t) ≤ √W(t₀) + ∫ ‖b‖ dt, where ‖b‖² is the energy of b.

/** A source can make the energy grow as fast as an instability, but not in modes with Δτ |λ| this large. */
const ROUGH: f64 = 2.5;

/** The run has blown up when the energy has grown by this factor, in rough modes, so many times over. */
const GROWTH: f64 = 10;
const STRIKES = 3;

/** Joules. Below this, the far tail of a late pulse rises as fast and as roughly as an instability. */
const FAINT: f64 = 1e-40;

/** The factors on √W and on ∫ ‖b‖ dt that allow for energy that is not measured, and for coarse sums. */
const MARGIN: f64 = 2;
const LENIENCY: f64 = 2;


@unmanaged
export class Guard {
  /** A bound on √W at the step `since`. */
  root: f64;
  since: f64;
  /** Energy up to this is accounted for. */
  allowed: f64;
  /** The most that the sources' work may be amplified, in √W. */
  gain: f64;
  /** Samples of b to a step, in the finest sum. */
  density: f64;
  /** The step, whole or not, at which `audit` wants b next; and the sum and the number of its samples so far. */
  asked: f64;
  sum: f64;
  samples: i32;
  /** Whether the measured energy is all that there is, so that `root` may start again from it. */
  isWhole: i32;
  /** Whether the last audit found energy that it could not explain. */
  isSuspect: i32;
  /** The least energy since roughness was last measured. */
  reference: f64;
  /** How often in a row the growth has been in rough modes. */
  strikes: i32;
  /** Steps between checks, while there is no strike. */
  interval: i32;
}

export enum Verdict {
  stable,
  blownUp,
  /** There is more energy than the sources gave. */
  active,
  /** Ask again, with the measurement that the function names. */
  undecided,
}

export function isCheckDue(guard: Guard, step: f64, steps: f64): i32 {
  return i32(step % guard.interval == 0 || step == steps || guard.strikes > 0);
}

/** A `Verdict`. `change` is the energy of Δτ · A u, or negative if that has not been measured. */
export function judge(guard: Guard, energy: f64, change: f64): i32 {
  if (!isFinite(energy)) return Verdict.blownUp;
  guard.reference = min(guard.reference, energy);
  const hasGrown = energy > GROWTH * guard.reference;
  if (!hasGrown && guard.strikes == 0) return Verdict.stable;
  if (change < 0 && energy >= FAINT) return Verdict.undecided;
  if (change <= ROUGH * ROUGH * energy) guard.strikes = 0;
  else if (!hasGrown) return Verdict.stable;
  else if (++guard.strikes == STRIKES) return Verdict.blownUp;
  guard.reference = energy;
  return Verdict.stable;
}

/**
 * A `Verdict`. `forcing` is the energy of Δt · b at the step `guard.asked`, or negative in the first call.
 * The integral is summed in van der Corput's order, ever more finely, until it explains the energy.
 * In a sound run the first sample nearly always does.
 */
export function audit(guard: Guard, step: f64, energy: f64, forcing: f64): i32 {
  if (energy <= max(guard.allowed, FAINT)) return accept(guard, guard.allowed);
  guard.sum = forcing < 0 ? 0 : guard.sum + sqrt(forcing);
  guard.samples = forcing < 0 ? 0 : guard.samples + 1;
  const span = step - guard.since;
  const bound = guard.root + (LENIENCY * guard.gain * span * guard.sum) / max(guard.samples, 1);
  if (bound * bound >= energy) {
    if (!guard.isWhole) return accept(guard, bound * bound);
    guard.root = sqrt(energy);
    guard.since = step;
    return accept(guard, energy);
  }
  if (guard.samples < span * guard.density) {
    guard.asked = step - span * vanDerCorput(guard.samples);
    return Verdict.undecided;
  }
  const isOver = sqrt(energy) > MARGIN * bound;
  // A spike between two samples makes the energy jump once. An instability goes on.
  if (isOver && (guard.isSuspect || guard.density == 0)) return Verdict.active;
  guard.root = isOver ? sqrt(energy) : bound;
  guard.since = step;
  guard.allowed = guard.root * guard.root;
  guard.isSuspect = 1;
  return Verdict.stable;
}

function accept(guard: Guard, allowed: f64): i32 {
  guard.allowed = allowed;
  guard.isSuspect = 0;
  return Verdict.stable;
}

/** 0, ½, ¼, ¾, ⅛, … */
function vanDerCorput(index: i32): f64 {
  let fraction: f64 = 0;
  for (let digit: f64 = 0.5; index > 0; index >>= 1, digit /= 2) fraction += digit * (index & 1);
  return fraction;
}
