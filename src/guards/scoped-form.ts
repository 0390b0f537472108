import type ts from "typescript";
import { isExportedVariable, variableKindOf } from "../syntax/declarations";
import { callOf, withAwait, withWrappers } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { misplaced, type Guard, type Refusal } from "./guard";

/** The guard that a mention of `scoped` makes. */
export function readScoped(ts: TypeScript, mention: ts.Node): Guard | Refusal {
  const call = callOf(ts, mention);
  const remedy =
    "Write `const name = scoped(value);` as a statement of its own, or `await scoped(value)` for promises.";
  if (!call)
    return misplaced(mention, undefined, "'scoped' is compiled away, so it cannot be used as a value.", remedy);
  const { parent: declaration } = withAwait(ts, call);
  const list = declaration.parent;
  if (
    !ts.isVariableDeclaration(declaration) ||
    !ts.isVariableDeclarationList(list) ||
    !ts.isVariableStatement(list.parent) ||
    variableKindOf(ts, list) !== "const"
  )
    return misplaced(call, undefined, "'scoped' must be the whole initialiser of a 'const'.", remedy);
  const { name: variable } = declaration;
  const statement = list.parent;
  const [value, another] = call.arguments;
  if (!ts.isIdentifier(variable) || list.declarations.length > 1)
    return misplaced(call, statement, "A scoped value needs one plain name, and a statement to itself.", remedy);
  if (isExportedVariable(ts, variable))
    return misplaced(
      call,
      statement,
      "A scoped value ends with its block, so it cannot be exported.",
      "Remove `export`.",
    );
  if (!value || another || ts.isSpreadElement(value))
    return misplaced(call, statement, "'scoped' takes exactly one value.", remedy);
  const isAwaited = withWrappers(ts, call).parent !== declaration;
  return { name: "scopeExit", statement, body: variable, scoped: { variable, call, isAwaited } };
}
