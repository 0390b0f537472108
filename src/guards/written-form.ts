import type ts from "typescript";
import { isDeclarationStatement } from "../syntax/declarations";
import { nodesOf } from "../syntax/nodes";
import { isGuardName, readSpelling } from "../syntax/tag-names";
import { tagsOf, type Tag } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { misplaced, type Guard, type Refusal } from "./guard";

/** The labels that name or nearly name a guard. */
export function guardLabelsOf(
  ts: TypeScript,
  file: ts.SourceFile,
): { statement: ts.LabeledStatement; name: Guard["name"]; misspelt: boolean }[] {
  return nodesOf(ts, file).labels.flatMap((statement) => {
    const { name = "", misspelt = false } = readSpelling(statement.label.text) ?? {};
    return isGuardName(name) ? [{ statement, name, misspelt }] : [];
  });
}

function isStatement(ts: TypeScript, node: ts.Node): node is ts.Statement {
  // The compiler does not count the block of a function or a `try` as a statement.
  return (ts.isStatement(node) || ts.isBlock(node)) && !ts.isEmptyStatement(node);
}

function refuseNonStatement(ts: TypeScript, tag: Tag): Refusal {
  const { target, name, start, end } = tag;
  const remedy = `Put it directly before a block: \`/** @${name} */ { … }\`.`;
  if (
    target &&
    (ts.isClassElement(target) ||
      ts.isTypeElement(target) ||
      ts.isObjectLiteralElement(target) ||
      ts.isParameter(target))
  )
    return misplaced(target, undefined, "A declaration cannot be a guard.", remedy);
  if (target && ts.isArrowFunction(target.parent) && target.parent.body === target)
    return misplaced(
      target,
      undefined,
      "A guard cannot be the whole body of a function.",
      "Put it inside braces, before the work that it guards.",
    );
  const message = `@${name} has no statement after it${tag.target ? "" : " that it could belong to"}.`;
  return { rule: "bad-tag", start, end, statement: undefined, message, remedy };
}

/** The guards that are written as a tag or a label. */
export function readWrittenForms(
  ts: TypeScript,
  file: ts.SourceFile,
  callForms: Guard[],
): { guards: Guard[]; refusals: Refusal[] } {
  const guards = new Map<ts.Node, Guard>();
  const refusals: Refusal[] = [];
  for (const { statement, name, misspelt } of guardLabelsOf(ts, file))
    if (!misspelt) guards.set(statement, { name, statement, body: statement.statement, label: statement });

  const called = new Set<ts.Node>(callForms.map(({ statement }) => statement));
  for (const tag of tagsOf(ts, file).all) {
    const { name, target, start, end } = tag;
    if (tag.misspelt || !isGuardName(name)) continue;
    if (!target || !isStatement(ts, target)) {
      refusals.push(refuseNonStatement(ts, tag));
      continue;
    }
    const earlier = guards.get(target);
    if (called.has(target))
      refusals.push(misplaced(target, target, "This statement is a guard already.", `Remove the @${name} tag.`));
    else if (!earlier) guards.set(target, { name, statement: target, body: target, tag });
    else if (earlier.name !== name) {
      const message = `@${name} contradicts ${earlier.name} on the same statement.`;
      refusals.push({
        rule: "bad-tag",
        start,
        end,
        statement: target,
        message,
        remedy: "Keep one; @scopeExit runs in both cases.",
      });
    }
  }

  for (const { statement, body } of guards.values())
    if (isDeclarationStatement(ts, body))
      refusals.push(
        misplaced(
          statement,
          statement,
          "A declaration cannot be a guard.",
          "Put the clean-up code in a block of its own, and tag that.",
        ),
      );
  return { guards: [...guards.values()], refusals };
}
