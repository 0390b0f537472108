import type ts from "typescript";
import { nameOf } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { namesAndReason, tagsOn } from "../syntax/tags";
import type { Checking } from "../types/checking";
import { findInherited, holdersAt, overloadsOf } from "../types/symbols";
import { isImplied } from "./implied";

/** Whether a tag of its function, or of one that the function overrides, names `parameter`. It is an author's, unless a build's is asked for. */
export function isNamedByTag(
  checking: Checking,
  parameter: ts.ParameterDeclaration,
  name: "consumes" | "writeOnly",
  callee?: ts.Expression,
  by: "author" | "build" = "author",
): boolean {
  const { ts } = checking;
  const index = parameter.parent.parameters.indexOf(parameter);
  const namesIt = (declaration: ts.Node): true | undefined => {
    // An override may call the parameter something else.
    const own = ts.isFunctionLike(declaration) ? declaration.parameters[index] : parameter;
    const isNamed =
      !!own &&
      tagsOn(ts, declaration).some(
        (tag) =>
          tag.name === name &&
          isImplied(tag) === (by === "build") &&
          namesAndReason(tag).names.includes(nameOf(ts, own) ?? ""),
      );
    return isNamed || undefined;
  };
  const { parent: signature } = parameter;
  // The tag may also stand on a name for the function's type, or on the implementation behind an overload.
  const kin = [
    ...(ts.isTypeAliasDeclaration(signature.parent) ? [signature.parent] : []),
    ...overloadsOf(checking, signature).filter((it) => "body" in it && it.body),
  ];
  return !!(
    findInherited(checking, signature, namesIt) ??
    firstDefined([...kin, ...(callee ? holdersAt(checking, callee) : [])], namesIt)
  );
}
