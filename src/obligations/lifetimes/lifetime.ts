import type ts from "typescript";
import type { Reach } from "../../summaries/reach";

/** An owner: code that has a set-up and a tear-down. */
export interface Lifetime {
  /** A component is a framework's, be it a function, a class or a file. An object is any other class, or a factory's result. */
  kind: "effect" | "component" | "object";
  /** All the code that belongs with it: for an effect, that of its component. */
  scope: ts.Node;
  /** The function of an effect. */
  setUp?: ts.FunctionLikeDeclaration | undefined;
  /** Its own tear-down, which a report shows, if it has one. */
  tearDown: ts.Node | undefined;
  /** How a report names the tear-down, or the one that is missing. */
  tearDownName: string;
  /** The classes, or the object, that `this` stands for in it. */
  homes: readonly ts.Node[];
  /** All that may run when it ends. */
  reach(): Reach;
  /** Whether it lasts as long as the page, as an application's root does. */
  isLasting: boolean;
}
