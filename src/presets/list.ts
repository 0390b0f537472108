import type { Marking } from "../options/specifier";
import { dayjs } from "./dayjs";
import { decimalJs } from "./decimal-js";
import { effect } from "./effect";
import { immutable } from "./immutable";
import { javascript } from "./javascript";
import { kysely } from "./kysely";
import { luxon } from "./luxon";
import { neverthrow } from "./neverthrow";
import { node } from "./node";
import { pg } from "./pg";
import { rxjs } from "./rxjs";
import { zod } from "./zod";

export const PRESETS: Record<string, Marking> = {
  javascript,
  node,
  pg,
  neverthrow,
  effect,
  rxjs,
  immutable,
  dayjs,
  luxon,
  "decimal.js": decimalJs,
  zod,
  kysely,
};

export const PRESET_NAMES = Object.keys(PRESETS);
