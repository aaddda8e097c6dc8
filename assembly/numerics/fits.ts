// The module that fits signals with damped oscillations, and continues them.
export { eigenvalues } from "./eigenvalues";
export { innerProducts, orthonormalise } from "./gram-schmidt";
export { continuedSpectra } from "./spectra";
