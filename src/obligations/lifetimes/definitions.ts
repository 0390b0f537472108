// What a variable, a field, a getter or a function of the project may give.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { bodyCalledBy, codeOfMember } from "../../summaries/bodies";
import { noteRead } from "../../summaries/engine";
import { namesIn } from "../../summaries/reach";
import { returnedBy } from "../../syntax/discards";
import { isAccess, isPlainAssignment, isSelf, nameOf, type Access } from "../../syntax/expressions";
import { valueOfConstant } from "../../syntax/scopes";
import { childrenOf, within } from "../../syntax/walk";
import { declarationsAt } from "../../types/symbols";

/** The declaration of the field that `access` reads, in a class whose source the project has. */
function fieldReadBy(context: ProgramContext, access: Access): ts.PropertyDeclaration | undefined {
  const field = declarationsAt(context, access).find(context.ts.isPropertyDeclaration);
  if (!field || field.getSourceFile().isDeclarationFile) return undefined;
  noteRead(field.getSourceFile().fileName);
  return field;
}

/** The mentions of a field as `this.name`, in the class that declares it and in the class around `access`. */
export function mentionsOfField(context: ProgramContext, access: Access): Access[] {
  const { ts } = context;
  const field = fieldReadBy(context, access);
  const name = (field && nameOf(ts, field)) ?? "";
  const around = isSelf(ts, access.expression) ? ts.findAncestor(access, ts.isClassLike) : undefined;
  return [...new Set([field?.parent, around])]
    .flatMap((home) => (home ? within(namesIn(ts, home.getSourceFile()).get(name) ?? [], home) : []))
    .flatMap(({ parent }) => (isAccess(ts, parent) && isSelf(ts, parent.expression) ? parent : []));
}

function valuesOfField(context: ProgramContext, access: Access): ts.Expression[] {
  const { ts } = context;
  const field = fieldReadBy(context, access);
  // A decorator lets a framework fill the field.
  if (!field || childrenOf(ts, field).some(ts.isDecorator)) return [];
  const assigned = mentionsOfField(context, access).flatMap((it) =>
    isPlainAssignment(ts, it.parent) && it.parent.left === it ? it.parent.right : [],
  );
  return [field.initializer ?? [], assigned].flat().filter((it) => !["null", "undefined"].includes(it.getText()));
}

/** The expressions of which `node` gives one; none if they are not known. */
export function definitionsOf(context: ProgramContext, node: ts.Expression): ts.Expression[] {
  const { ts } = context;
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isCallExpression(node)) {
    const body = bodyCalledBy(context, node);
    return typeof body === "object" && body.context === context ? returnedBy(ts, body.owner) : [];
  }
  if (!isAccess(ts, node)) return [valueOfConstant(ts, node)].filter((it) => it !== node);
  const code = codeOfMember(context, node);
  return code && ts.isGetAccessor(code) ? returnedBy(ts, code) : valuesOfField(context, node);
}
