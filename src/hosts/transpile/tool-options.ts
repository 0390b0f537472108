import type { Severity } from "../../options/options";
import type { RuleName } from "../../rules/list";

/** What a bundler's or test runner's plugin takes. Each is read from the nearest tsconfig's entry when it is left out. */
export interface ToolOptions {
  /** The tsconfig to read in place of the nearest one. */
  tsconfig?: string;
  guardErrors?: "keep-both" | "replace";
  rules?: Partial<Record<RuleName, Severity>>;
}
