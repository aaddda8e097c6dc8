/** What only some cases need, and a page therefore loads on demand: see on-demand.ts. */
export { fittedMesh } from "../mesh/generate/box.ts";
export { fitMeasurement } from "../physics/fit/fit.ts";
export { fromLibrary } from "../physics/fit/library.ts";
export { constantLoss } from "../physics/fit/loss-tangent.ts";
export { matchedLoad } from "../physics/ports/matched-load.ts";
export { designPml } from "../physics/pml-design.ts";
export { gapStrip, separateGaps } from "../physics/ports/gap.ts";
export { adaptMonitor } from "../monitors/adapt.ts";
export { errorMapMonitor } from "../monitors/error-map.ts";
export { sParameterMonitor } from "../monitors/ports/s-parameters.ts";
export { emitterMonitor } from "../monitors/spectra/emitter.ts";
export { farFieldMonitor } from "../monitors/spectra/far-field.ts";
export { spectrumMonitor, spectrumPlaneMonitor } from "../monitors/spectra/points.ts";
export { fluxMonitor, transmissionMonitor } from "../monitors/spectra/power.ts";
export { resonanceMonitor } from "../monitors/spectra/resonances.ts";
export { crossSectionMonitor } from "../monitors/spectra/scattering.ts";
export { readOpticalConstants } from "./text/optical-constants.ts";
export { waveguidePort } from "./waveguide-port.ts";
