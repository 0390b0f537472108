import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { isInInstanceScript } from "../../syntax/component-modules";
import { hasModifier } from "../../syntax/expressions";
import { memoize } from "../../syntax/memo";
import { lifetimeOfClass, lifetimeOfOptions } from "./classes";
import { lifetimeOfFunction } from "./functions";
import type { Lifetime } from "./lifetime";

/** Gives the innermost owner around a node. */
export type Lifetimes = (node: ts.Node) => Lifetime | undefined;

/** Owners read other files, so they are remembered only while one file is checked. */
export function createLifetimes(context: ProgramContext): Lifetimes {
  const { ts } = context;
  const ownLifetimeOf = memoize((node: ts.Node): Lifetime | undefined => {
    if (ts.isClassLike(node)) return lifetimeOfClass(context, node);
    if (ts.isObjectLiteralExpression(node)) return lifetimeOfOptions(context, node);
    return ts.isFunctionLike(node) || ts.isSourceFile(node) ? lifetimeOfFunction(context, node) : undefined;
  });
  return (node) => {
    let lifetime: Lifetime | undefined;
    ts.findAncestor(node.parent, (it) => {
      if (hasModifier(ts, it, ts.SyntaxKind.StaticKeyword)) return "quit";
      if (ts.isSourceFile(it) && isInInstanceScript(ts, node) === false) return "quit";
      lifetime = ownLifetimeOf(it);
      // The instances of a class have a life of their own, wherever it is declared.
      return !!lifetime || ts.isClassLike(it);
    });
    return lifetime;
  };
}
