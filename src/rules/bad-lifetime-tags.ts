// What can be wrong with `@mustStop`, `@runsAtSetUp` and `@runsAtTearDown` where they stand.
import type ts from "typescript";
import { stopKeysOf, writtenFunctionOf } from "../specs/lifetime-tags";
import { finishersBeside } from "../specs/tag-targets";
import { containerOf } from "../syntax/holders";
import { namesAndReason, type Tag } from "../syntax/tags";
import { givesFunction, methodNamesOf, parameterNamesOf } from "../types/declared";
import type { RuleContext } from "./rule";
import { unknownName, type Fault } from "./tag-faults";

function checkMustStop({ ts, programContext }: RuleContext, tag: Tag, declaration: ts.Node): Fault | undefined {
  const { names } = namesAndReason(tag);
  const { removedBy, by = [] } = stopKeysOf(ts, declaration, names);
  const container = containerOf(ts, declaration);
  const isOfObject = !!container && !ts.isFunctionLike(container) && !ts.isVariableDeclaration(container);
  if (removedBy) {
    const inherited = isOfObject ? methodNamesOf(programContext, container) : [];
    const known = inherited && [...new Set([...inherited, ...finishersBeside(ts, declaration)])];
    return known && unknownName(tag, names, known, container ? "method" : "function");
  }
  const known = methodNamesOf(programContext, declaration);
  if (!known) return undefined;
  if (names.length > 0 || givesFunction(programContext, declaration)) return unknownName(tag, [...by], known, "method");
  return {
    message: "@mustStop names no method, and the result is not a function, so nothing could stop it.",
    remedy: "Name the method that does: `@mustStop off`.",
  };
}

export function checkLifetimeTag(context: RuleContext, tag: Tag, declaration: ts.Node): Fault | undefined {
  const { ts, programContext } = context;
  if (!writtenFunctionOf(ts, declaration))
    return {
      message: `@${tag.name} does nothing here.`,
      remedy: "Put it on a function or a method whose parameters are written there.",
    };
  if (tag.name === "mustStop") return checkMustStop(context, tag, declaration);
  const [name] = namesAndReason(tag).names;
  if (name !== undefined) return unknownName(tag, [name], parameterNamesOf(programContext, declaration), "parameter");
  return tag.name === "runsAtTearDown" && ts.isClassLike(declaration.parent)
    ? undefined
    : { message: `@${tag.name} must name a parameter here.`, remedy: `Write \`@${tag.name} name\`.` };
}
