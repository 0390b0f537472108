// An option or a plug-in can change what a library's calls do, and leave their types as they are.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { isOwn } from "../specs/origins";
import { noteRead } from "../summaries/engine";
import { calleeOf, isAccess, isInvocation, unwrapAwait, type Invocation } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import type { TypeScript } from "../syntax/typescript";
import { declarationsAt } from "../types/symbols";

/** Whether `name` turns something on: it is no method that is called, and no option that is `false`. */
function turnsOn(ts: TypeScript, name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return false;
  return !ts.isPropertyAssignment(parent) || parent.initializer.kind !== ts.SyntaxKind.FalseKeyword;
}

/** The file of `call`, and those of the project's variables, fields and functions that its receiver is made from. */
function filesBehind(context: ProgramContext, call: Invocation): Set<ts.SourceFile> {
  const { ts } = context;
  const files = new Set([call.getSourceFile()]);
  // A set visits what is added while it is being read.
  const links = new Set<ts.Expression>([call]);
  for (const written of links) {
    const link = unwrapAwait(ts, written);
    if (isInvocation(ts, link)) links.add(calleeOf(ts, link));
    if (isAccess(ts, link)) links.add(link.expression);
    for (const declaration of ts.isIdentifier(link) || isAccess(ts, link) ? declarationsAt(context, link) : []) {
      if (!isOwn(context, declaration)) continue;
      files.add(declaration.getSourceFile());
      const holder = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
      if (ts.hasOnlyExpressionInitializer(holder) && holder.initializer) links.add(holder.initializer);
    }
  }
  return files;
}

export function mayBeSetUpOtherwise(context: ProgramContext, { unlessSetUp }: UseSpecifier, call: Invocation): boolean {
  const { ts } = context;
  if (!unlessSetUp) return false;
  const files = [...filesBehind(context, call)];
  for (const { fileName } of files) noteRead(fileName);
  return files.some((file) =>
    unlessSetUp.some(
      (name) =>
        file.text.includes(name) &&
        nodesOf(ts, file)
          .identifiers.get(name)
          ?.some((it) => turnsOn(ts, it)),
    ),
  );
}
