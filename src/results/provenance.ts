import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { isOwn } from "../specs/origins";
import {
  calleeOf,
  isAccess,
  isInvocation,
  lastNameOf,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { scopesOf } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { declarationsAt } from "../types/symbols";

/** The places that name a function; a function written in place stands for itself. */
function mentionsOf(ts: TypeScript, callback: ts.Node): ts.Node[] {
  const named = ts.isVariableDeclaration(callback.parent) ? callback.parent : callback;
  const name = ts.isVariableDeclaration(named) || ts.isFunctionDeclaration(named) ? named.name : undefined;
  const scopes = scopesOf(ts, callback.getSourceFile());
  const binding = name && ts.isIdentifier(name) ? scopes.bindingOf(name, named) : undefined;
  return binding ? scopes.referencesTo(binding) : [callback];
}

/** Whether a statement calls one of `methods` on what is spelt as `holder`. That is of use only if it changes it in place. */
function isChangedBy(ts: TypeScript, methods: readonly string[], holder: ts.Expression): boolean {
  const { identifiers } = nodesOf(ts, holder.getSourceFile());
  return methods
    .flatMap((name) => identifiers.get(name) ?? [])
    .some((name) => {
      const statement = ts.findAncestor(name.parent, (it) => !isAccess(ts, it) && !ts.isCallExpression(it));
      let root = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
      while (root && isInvocation(ts, root)) root = receiverOf(ts, root);
      return root?.getText() === holder.getText();
    });
}

function mayComeFrom(context: ProgramContext, entry: UseSpecifier, value: ts.Expression, seen: Set<ts.Node>): boolean {
  const { ts } = context;
  const { unlessFrom = [], unlessInside = [] } = entry;
  let root: ts.Expression | undefined = value;
  for (; root && isInvocation(ts, root); root = receiverOf(ts, root))
    if (unlessFrom.includes(lastNameOf(ts, calleeOf(ts, root)) ?? "")) return true;
  const file = value.getSourceFile();
  if (root && isChangedBy(ts, unlessFrom, root)) return true;
  // The project may have put anything in a property of its own, but not in one of the library's.
  if (root && isAccess(ts, root) && declarationsAt(context, root).some((it) => !isOwn(context, it)))
    return mayComeFrom(context, entry, unwrap(ts, root.expression), seen);
  if (root && !ts.isIdentifier(root)) return unlessFrom.some((name) => file.text.includes(name));
  const scopes = scopesOf(ts, file);
  const binding = root && scopes.bindingOf(root);
  if (!binding || seen.has(binding.name)) return false;
  seen.add(binding.name);

  const isSpared = (given: ts.Expression | undefined): boolean => !!given && mayComeFrom(context, entry, given, seen);
  const declaration = binding.name.parent;
  if (scopes.referencesTo(binding).some(({ parent }) => ts.isBinaryExpression(parent) && isSpared(parent.right)))
    return true;
  if (ts.isVariableDeclaration(declaration)) return isSpared(declaration.initializer);
  return (
    ts.isParameter(declaration) &&
    mentionsOf(ts, declaration.parent).some((mention) => {
      const { parent } = withWrappers(ts, mention);
      return (
        ts.isCallExpression(parent) &&
        (unlessInside.includes(lastNameOf(ts, calleeOf(ts, parent)) ?? "") || parent.arguments.some(isSpared))
      );
    })
  );
}

/** Whether `call` may work on a value that `unlessFrom` or `unlessInside` spares. It has the same type, so only syntax tells. */
export function mayBeOnSparedValue(context: ProgramContext, entry: UseSpecifier, call: Invocation): boolean {
  const { ts } = context;
  if (!entry.unlessFrom && !entry.unlessInside) return false;
  const operand = receiverOf(ts, call) ? call : ts.isCallExpression(call) ? call.arguments[0] : undefined;
  return !!operand && mayComeFrom(context, entry, operand, new Set());
}

/** The same, for a value that is only read. */
export function mayBeSparedValue(
  context: ProgramContext,
  entry: UseSpecifier | undefined,
  value: ts.Expression,
): boolean {
  return !!entry?.unlessFrom && mayComeFrom(context, entry, value, new Set());
}
