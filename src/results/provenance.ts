import type ts from "typescript";
import type { UseSpecifier } from "../options/specifier";
import { calleeOf, isInvocation, lastNameOf, receiverOf, withWrappers, type Invocation } from "../syntax/expressions";
import { scopesOf } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";

/** The places that name a function; a function written in place stands for itself. */
function mentionsOf(ts: TypeScript, callback: ts.Node): ts.Node[] {
  const named = ts.isVariableDeclaration(callback.parent) ? callback.parent : callback;
  const name = ts.isVariableDeclaration(named) || ts.isFunctionDeclaration(named) ? named.name : undefined;
  const scopes = scopesOf(ts, callback.getSourceFile());
  const binding = name && ts.isIdentifier(name) ? scopes.bindingOf(name, named) : undefined;
  return binding ? scopes.referencesTo(binding) : [callback];
}

function mayComeFrom(ts: TypeScript, entry: UseSpecifier, value: ts.Expression, seen: Set<ts.Node>): boolean {
  const { unlessFrom = [], unlessInside = [] } = entry;
  let root: ts.Expression | undefined = value;
  for (; root && isInvocation(ts, root); root = receiverOf(ts, root))
    if (unlessFrom.includes(lastNameOf(ts, calleeOf(ts, root)) ?? "")) return true;
  const file = value.getSourceFile();
  if (root && !ts.isIdentifier(root)) return unlessFrom.some((name) => file.text.includes(name));
  const scopes = scopesOf(ts, file);
  const binding = root && scopes.bindingOf(root);
  if (!binding || seen.has(binding.name)) return false;
  seen.add(binding.name);

  const isSpared = (given: ts.Expression | undefined): boolean => !!given && mayComeFrom(ts, entry, given, seen);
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
export function mayBeOnSparedValue(ts: TypeScript, entry: UseSpecifier, call: Invocation): boolean {
  if (!entry.unlessFrom && !entry.unlessInside) return false;
  const operand = receiverOf(ts, call) ? call : ts.isCallExpression(call) ? call.arguments[0] : undefined;
  return !!operand && mayComeFrom(ts, entry, operand, new Set());
}
