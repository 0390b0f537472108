// The part of `bad-tag` for what looks like a guard and cleans nothing up when its block is left.
import type ts from "typescript";
import type { Report } from "../reports/finding";
import { innermostAt } from "../syntax/comments";
import { isDeclarationStatement } from "../syntax/declarations";
import { returnedBy } from "../syntax/discards";
import { isAccess, unwrapAwait } from "../syntax/expressions";
import { tagsOf, type Tag } from "../syntax/tags";
import { spanOf, type TypeScript } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { isCallable, typeAt } from "../types/shapes";
import type { RuleContext, SyntaxContext } from "./rule";

const ADVICE = { isAdvice: true, mustBeMended: true };

/** What an expression may come to, through `a && b`, `a ? b : c` and their kin. */
function outcomesOf(ts: TypeScript, expression: ts.Expression): ts.Expression[] {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken, CommaToken } = ts.SyntaxKind;
  const inner = unwrapAwait(ts, expression);
  if (ts.isConditionalExpression(inner)) return [inner.whenTrue, inner.whenFalse].flatMap((it) => outcomesOf(ts, it));
  const givesRight = [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken, CommaToken];
  return ts.isBinaryExpression(inner) && givesRight.includes(inner.operatorToken.kind)
    ? outcomesOf(ts, inner.right)
    : [inner];
}

/** The values that guards compute and then drop. A guard inside a guard is found twice. */
function droppedValues({ ts, guards }: SyntaxContext): ts.Expression[] {
  const roots = [...guards.byStatement.values()].flatMap(({ body, arrow, scoped }) =>
    scoped
      ? []
      : [
          ...findOwn(ts, body, ts.isExpressionStatement).map((it) => it.expression),
          ...(arrow ? returnedBy(ts, arrow) : []),
        ],
  );
  return [...new Set(roots)].flatMap((root) => outcomesOf(ts, root));
}

function reportUncalled(ts: TypeScript, value: ts.Expression): Report {
  return {
    ...spanOf(value),
    message: "This guard never calls the function, so the clean-up does not run.",
    remedy: ts.isFunctionLike(value) ? "Write the function's body in its place." : "Call it.",
    ...ADVICE,
  };
}

/** Functions that are written in a guard and not called. */
export function uncalledLiterals(context: SyntaxContext): Report[] {
  const { ts } = context;
  return droppedValues(context)
    .filter((value) => ts.isArrowFunction(value) || ts.isFunctionExpression(value))
    .map((value) => reportUncalled(ts, value));
}

/** Functions that a guard names and does not call. Only a type tells them from a getter or a promise. */
export function uncalledNames(context: RuleContext): Report[] {
  const { ts, programContext } = context;
  return droppedValues(context)
    .filter((value) => (ts.isIdentifier(value) || isAccess(ts, value)) && isCallable(typeAt(programContext, value)))
    .map((value) => reportUncalled(ts, value));
}

/** Tags that do not count, beside a statement that could have been their guard. */
export function passedOverTags({ ts, file, guards }: SyntaxContext): Report[] {
  const isBesideStatement = ({ target, comment }: Tag): boolean => {
    if (target) return ts.isStatement(target) && !isDeclarationStatement(ts, target) && !guards.byStatement.has(target);
    const before = ts.findAncestor(innermostAt(ts, file, comment.previousTokenEnd - 1), ts.isExpressionStatement);
    return before?.end === comment.previousTokenEnd && !ts.findAncestor(before, (it) => guards.byStatement.has(it));
  };
  return tagsOf(ts, file)
    .passedOver.filter(isBesideStatement)
    .map(({ start, end, name }) => ({
      start,
      end,
      message: `@${name} does not count at this place in a comment, so the statement beside it runs where it stands.`,
      remedy: `Write \`/** @${name} */\` before the statement, or put backticks around a mere mention.`,
      ...ADVICE,
    }));
}
