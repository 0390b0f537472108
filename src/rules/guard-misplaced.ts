import type { Report } from "../reports/finding";
import { refusalsFor, type SyntaxContext } from "./rule";

/** The lowering decides what it cannot do, so that the report and the output never disagree. */
export function guardMisplaced(context: SyntaxContext): Report[] {
  return refusalsFor(context, "guard-misplaced");
}
