import { angular } from "./angular";
import { asyncMutex } from "./async-mutex";
import { bigJs } from "./big-js";
import { bignumberJs } from "./bignumber-js";
import { dateFns } from "./date-fns";
import { dayjs } from "./dayjs";
import { decimalJs } from "./decimal-js";
import { drizzle } from "./drizzle";
import { effect } from "./effect";
import { immutable } from "./immutable";
import { ioredis } from "./ioredis";
import { javascript } from "./javascript";
import { knex } from "./knex";
import { kysely } from "./kysely";
import { luxon } from "./luxon";
import { mongodb } from "./mongodb";
import { mongoose } from "./mongoose";
import { mysql2 } from "./mysql2";
import { neverthrow } from "./neverthrow";
import { node } from "./node";
import { opentelemetry } from "./opentelemetry";
import { pg } from "./pg";
import { playwright } from "./playwright";
import type { Preset } from "./preset";
import { prisma } from "./prisma";
import { puppeteer } from "./puppeteer";
import { react } from "./react";
import { redis } from "./redis";
import { rxjs } from "./rxjs";
import { sentry } from "./sentry";
import { sequelize } from "./sequelize";
import { supabase } from "./supabase";
import { svelte } from "./svelte";
import { typeorm } from "./typeorm";
import { vscode } from "./vscode";
import { vue } from "./vue";
import { web } from "./web";
import { zod } from "./zod";

/** Has no entries: it extends what is inferred of the project's own disposable classes to those of packages. */
export const DISPOSABLE = "disposable";

/** Has no entries: it turns on the reports that are true, and often harmless. */
export const STRICT = "strict";

export const PRESETS: Record<string, Preset> = {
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
  mysql2,
  typeorm,
  sequelize,
  knex,
  mongodb,
  mongoose,
  ioredis,
  redis,
  "async-mutex": asyncMutex,
  opentelemetry,
  sentry,
  playwright,
  puppeteer,
  vscode,
  web,
  prisma,
  drizzle,
  supabase,
  angular,
  "date-fns": dateFns,
  "big.js": bigJs,
  "bignumber.js": bignumberJs,
  react,
  vue,
  svelte,
  [DISPOSABLE]: { packages: [] },
  [STRICT]: { packages: [] },
};

export const PRESET_NAMES = Object.keys(PRESETS);
