// A global setup file for Vitest, which takes only ES modules.
import { createRequire } from "node:module";
import type * as Projects from "./vitest.js";

// By `require`, because Vitest would otherwise read a linked copy of this package as ES modules too.
export const setup = (createRequire(import.meta.url)("./vitest.js") as typeof Projects).joinProjects;
