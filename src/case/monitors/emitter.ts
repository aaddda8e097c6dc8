import { spectralKeys } from "./keys.ts";
import { monitorKind } from "./kind.ts";
import { onDemand } from "../on-demand.ts";

const { frequencies, every, window } = spectralKeys;

export const emitter = monitorKind(
  "emitter",
  "A dipole's Purcell factor, and the share of its power that is radiated.",
  { frequencies, every, window },
  (...settings) => onDemand().emitterMonitor(...settings),
);
