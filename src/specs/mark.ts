import type { UseSpecifier } from "../options/specifier";
import type { Location } from "../syntax/typescript";

export interface Mark {
  /** The name of what is marked. */
  subject: string;
  /** What marks it, to end the sentence "… is marked by": `@mustUse`, `the "rxjs" preset`. */
  by: string;
  reason: string | undefined;
  place: Location;
  /** Whether it covers many functions at once, and so spares those that only continue a chain. */
  isBroad?: boolean;
  /** Whether it comes from the `javascript` preset or a `check` mode, and so from no author. */
  isBuiltIn?: boolean | undefined;
  /** The entry of the options or a preset that makes it. */
  entry?: UseSpecifier & { isPreset?: boolean };
  /** What it is inferred from, if nobody asked for it. */
  inferredFrom?: string | undefined;
}

export const MAY_DISCARD = "may-discard";
export type Verdict = Mark | typeof MAY_DISCARD;
