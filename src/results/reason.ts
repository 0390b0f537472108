import type ts from "typescript";
import type { Mark } from "../specs/mark";
import type { Wrapper } from "../types/shapes";

/** Why a value must be used. Wording it is a separate step. */
export interface Why {
  mark: Mark;
  on: "function" | "type" | "property";
  /** The way from the value to the marked type, outermost first. */
  path: Wrapper[];
  /** Set where the way from the mark to this value is itself inferred. */
  inferredFrom?: string;
}

/** An expression, and whether its value is awaited. */
export interface Value {
  node: ts.Expression;
  awaited?: ts.AwaitExpression | boolean;
}

/** `why`, for a value that the mark reaches only by inference. */
export function inferred(why: Why | undefined): Why | undefined {
  return why && { ...why, inferredFrom: why.mark.inferredFrom ?? why.mark.by };
}
