// The module that fits signals with damped oscillations, and continues them.
export { eigenvalues } from "./eigenvalues";
export { innerProducts, orthonormalise } from "./gram-schmidt";
export { orthogonalise } from "./jacobi";
export { continuedSpectra } from "./spectra";
