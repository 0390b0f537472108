import type ts from "typescript";
import type { Finding } from "../reports/finding";
import { defineRule, toFinding } from "./rule";

export const internalError = defineRule({
  name: "internal-error",
  code: 91303,
  severity: "error",
  fixed: true,
  summary: "The plugin failed on a file.",
});

export function failureIn({ fileName }: ts.SourceFile, error: unknown): Finding {
  return toFinding(internalError, "error", fileName, {
    start: 0,
    end: 0,
    message: `loose-ends failed on ${fileName}: ${error instanceof Error ? error.message : String(error)}.`,
    remedy: "This is a bug in the plugin; please report it with the file.",
  });
}
