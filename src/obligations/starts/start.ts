import type ts from "typescript";
import type { OwedValue } from "../../specs/owed-values";
import type { Invocation } from "../../syntax/expressions";

/** A place at which something comes to be owed. */
export interface Start {
  /** A call; a parameter or the variable of a loop; or a callback that has no parameter for what it is given. */
  node: Invocation | ts.ParameterDeclaration | ts.VariableDeclaration | ts.FunctionLikeDeclaration;
  value: OwedValue;
}
