import type ts from "typescript";
import { guardsArmedAt } from "../guards/armed";
import { titleOf } from "../guards/guard";
import type { Report } from "../reports/finding";
import { isTypeOnly } from "../syntax/declarations";
import { calleeOf, isAccess, lastNameOf, unwrap } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { scopesOf } from "../syntax/scopes";
import { locationOf, spanOf } from "../syntax/typescript";
import { defineRule, type SyntaxContext } from "./rule";

function isExit({ ts, file }: SyntaxContext, callee: ts.Expression): boolean {
  const declarationOf = (name: ts.Identifier): ts.Node | undefined => scopesOf(ts, file).bindingOf(name)?.name.parent;
  const isFromProcess = (declaration: ts.Node): boolean =>
    /^.(?:node:)?process.$/.test(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier.getText() ?? "");
  if (ts.isIdentifier(callee)) {
    const declaration = declarationOf(callee);
    return (
      !!declaration &&
      ts.isImportSpecifier(declaration) &&
      (declaration.propertyName ?? declaration.name).text === "exit" &&
      isFromProcess(declaration)
    );
  }
  if (!isAccess(ts, callee) || lastNameOf(ts, callee) !== "exit") return false;
  const object = unwrap(ts, callee.expression);
  if (!ts.isIdentifier(object)) return /^global(?:This)?\.process$/.test(object.getText());
  const declaration = declarationOf(object);
  const isGlobal = !declaration || !!ts.findAncestor(declaration, (node) => isTypeOnly(ts, node));
  return isGlobal ? object.text === "process" : isFromProcess(declaration);
}

function checkSyntax(context: SyntaxContext): Report[] {
  const { ts, file, guards } = context;
  if (guards.byBlock.size === 0) return [];
  return nodesOf(ts, file).invocations.flatMap((call) => {
    const [guard] = isExit(context, calleeOf(ts, call)) ? guardsArmedAt(ts, guards, call) : [];
    if (!guard) return [];
    return {
      ...spanOf(call),
      message: `'process.exit()' ends the process at once, so the armed ${titleOf(guard)} will not run.`,
      remedy: "Set `process.exitCode`, and return or throw instead.",
      related: [{ ...locationOf(guard.statement), message: "The guard is here." }],
    };
  });
}

export const guardSkipped = defineRule({
  name: "guard-skipped",
  code: 91206,
  severity: "warning",
  mustBeMended: true,
  summary: "`process.exit()` skips an armed guard.",
  checkSyntax,
});
