import type { Report } from "../reports/finding";
import { refusalsFor, type SyntaxContext } from "./rule";

export function guardJump(context: SyntaxContext): Report[] {
  return refusalsFor(context, "guard-jump");
}
