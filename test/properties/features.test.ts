import { FEATURES } from "./features.ts";
import { checkLaws } from "./laws.ts";

describe("the laws of invariance, balance and passivity", () => checkLaws(FEATURES));
