import type ts from "typescript";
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

function mayBeDraft(ts: TypeScript, value: ts.Expression, seen: Set<ts.Node>): boolean {
  let root: ts.Expression | undefined = value;
  for (; root && isInvocation(ts, root); root = receiverOf(ts, root))
    if (lastNameOf(ts, calleeOf(ts, root)) === "asMutable") return true;
  const file = value.getSourceFile();
  if (root && !ts.isIdentifier(root)) return file.text.includes("asMutable");
  const scopes = scopesOf(ts, file);
  const binding = root && scopes.bindingOf(root);
  if (!binding || seen.has(binding.name)) return false;
  seen.add(binding.name);

  const isDraft = (given: ts.Expression | undefined): boolean => !!given && mayBeDraft(ts, given, seen);
  const declaration = binding.name.parent;
  if (scopes.referencesTo(binding).some(({ parent }) => ts.isBinaryExpression(parent) && isDraft(parent.right)))
    return true;
  if (ts.isVariableDeclaration(declaration)) return isDraft(declaration.initializer);
  return (
    ts.isParameter(declaration) &&
    mentionsOf(ts, declaration.parent).some((mention) => {
      const { parent } = withWrappers(ts, mention);
      return (
        ts.isCallExpression(parent) &&
        (lastNameOf(ts, calleeOf(ts, parent)) === "withMutations" || parent.arguments.some(isDraft))
      );
    })
  );
}

/** Whether `call` may work on a mutable copy of an Immutable.js collection. A draft has the same type, so only syntax tells. */
export function mayBeOnDraft(ts: TypeScript, call: Invocation): boolean {
  const operands = [
    receiverOf(ts, call),
    ts.isCallExpression(call) && !receiverOf(ts, call) ? call.arguments[0] : undefined,
  ];
  return operands.some((operand) => operand && mayBeDraft(ts, operand, new Set()));
}
