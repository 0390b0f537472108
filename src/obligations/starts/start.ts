import type ts from "typescript";
import type { OwedValue } from "../../specs/owed-values";

/** A place at which something comes to be owed. */
export interface Start {
  /** A call or a write; a parameter or the variable of a loop; or a callback that has no parameter for what it is given. */
  node: ts.Expression | ts.ParameterDeclaration | ts.VariableDeclaration | ts.FunctionLikeDeclaration;
  value: OwedValue;
}
