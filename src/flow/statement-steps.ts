import type ts from "typescript";
import type { FileGuards, Guard } from "../guards/guard";
import { jumpTargetOf } from "../syntax/jumps";
import type { TypeScript } from "../syntax/typescript";
import type { ExpressionSteps } from "./expression-steps";
import { conditionOfLoop } from "./regions";
import { assume, createStep, throwsAt, type Frame, type Leaving, type Step } from "./step";

export type Execute = (node: ts.Node | undefined, next: Step, frame: Frame) => Step;

const FAILURES: Leaving["by"][] = ["throw", "unwind", "failure"];

/** Gives the function that turns a statement into steps. Guards are placed where they run. */
export function createStatementSteps(
  ts: TypeScript,
  guards: FileGuards,
  { evaluate, branch }: ExpressionSteps,
): Execute {
  /** Sends every way out through a copy of some code; one copy for each place where control goes on. */
  function through(
    frame: Frame,
    runs: (by: Leaving["by"] | "end") => boolean,
    code: (next: Step, frame: Frame) => Step,
  ): { frame: Frame; end(next: Step): Step } {
    const copies = new Map<Step, Step>();
    const before = (next: Step, by: Leaving["by"] | "end"): Step => {
      if (!runs(by)) return next;
      const copy =
        copies.get(next) ?? code(next, { ...frame, unwinding: frame.unwinding || by === "unwind" || by === "close" });
      copies.set(next, copy);
      return copy;
    };
    return {
      frame: {
        ...frame,
        catches: frame.catches || runs("unwind"),
        leave: (leaving) => before(frame.leave(leaving), leaving.by),
      },
      end: (next) => before(next, "end"),
    };
  }

  function runGuard({ body, arrow, handle, statement }: Guard, next: Step, outer: Frame): Step {
    const frame: Frame = {
      ...outer,
      testsReturns: false,
      leave: (leaving) => (arrow && leaving.by === "return" ? next : outer.leave(leaving)),
    };
    const code = arrow
      ? execute(body, next, frame)
      : createStep("enter", statement, frame, () => [expand(statement, next, frame)]);
    if (!handle) return code;
    const armed = (holds: boolean, then: Step): Step =>
      assume({ subject: handle.name, is: "armed", holds }, frame, then);
    return createStep("enter", statement, frame, () => [armed(true, code), armed(false, next)]);
  }

  function sequence(statements: readonly ts.Statement[], index: number, next: Step, frame: Frame): Step {
    const statement = statements[index];
    if (!statement) return next;
    return createStep("enter", statement, frame, () => {
      const guard = guards.byStatement.get(statement);
      const isFailsWhen = guards.failsWhen.get(statement.parent.parent)?.statement === statement;
      if (isFailsWhen) return [sequence(statements, index + 1, next, { ...frame, testsReturns: true })];
      // The methods of a scoped value are no code of this function.
      if (!guard || guard.scoped) return [expand(statement, sequence(statements, index + 1, next, frame), frame)];
      const runs = (by: Leaving["by"] | "end"): boolean =>
        guard.name === "scopeExit" || (guard.name === "scopeFailure") === FAILURES.some((it) => it === by);
      const guarded = through(frame, runs, (after, inner) => runGuard(guard, after, inner));
      const rest = sequence(statements, index + 1, guarded.end(next), guarded.frame);
      return [guard.handle ? createStep("done", guard.handle.name.parent, frame, () => [rest]) : rest];
    });
  }

  function withTargets(frame: Frame, statement: ts.Node, afterBreak: Step, afterContinue?: Step): Frame {
    const isNamed = (target: ts.Node): boolean =>
      target === statement || (ts.isLabeledStatement(target) && isNamed(target.statement));
    return {
      ...frame,
      leave: (leaving) => {
        if (leaving.by === "break" && leaving.target === statement) return afterBreak;
        return leaving.by === "continue" && afterContinue && isNamed(leaving.target)
          ? afterContinue
          : frame.leave(leaving);
      },
    };
  }

  function expandLoop(node: ts.IterationStatement, next: Step, frame: Frame): Step {
    const again: Step = createStep("turn", node, frame, () => [
      evaluate(ts.isForStatement(node) ? node.incrementor : undefined, head, frame),
    ]);
    const body = execute(node.statement, again, withTargets(frame, node, next, again));
    const head = createStep("enter", node, frame, () => {
      if (ts.isForOfStatement(node) || ts.isForInStatement(node))
        return [
          assume(
            { subject: node.expression, is: "iterated", holds: true },
            frame,
            evaluate(node.initializer, body, frame),
          ),
          assume({ subject: node.expression, is: "iterated", holds: false }, frame, next),
          ...(ts.isForOfStatement(node) && node.awaitModifier ? [throwsAt(node.expression, frame)] : []),
        ];
      const condition = conditionOfLoop(ts, node);
      return [condition ? branch(condition, body, next, frame) : body];
    });
    if (ts.isDoStatement(node)) return body;
    return evaluate(
      ts.isForStatement(node)
        ? node.initializer
        : ts.isForOfStatement(node) || ts.isForInStatement(node)
          ? node.expression
          : undefined,
      head,
      frame,
    );
  }

  function expandSwitch(node: ts.SwitchStatement, next: Step, outer: Frame): Step {
    const { expression: subject, caseBlock } = node;
    const frame = withTargets(outer, node, next);
    const bodies = new Map<ts.Node, Step>();
    caseBlock.clauses.reduceRight((after, clause) => {
      const body = sequence(clause.statements, 0, after, frame);
      bodies.set(clause, body);
      return body;
    }, next);
    const unmatched = bodies.get(caseBlock.clauses.find(ts.isDefaultClause) ?? node) ?? next;
    const first = caseBlock.clauses.filter(ts.isCaseClause).reduceRight((otherwise, clause) => {
      const body = bodies.get(clause) ?? next;
      if (subject.kind === ts.SyntaxKind.TrueKeyword) return branch(clause.expression, body, otherwise, frame);
      const side = (holds: boolean, then: Step): Step =>
        assume({ subject, is: { equalTo: clause.expression }, holds }, frame, then);
      return evaluate(
        clause.expression,
        createStep("enter", clause, frame, () => [side(true, body), side(false, otherwise)]),
        frame,
      );
    }, unmatched);
    return evaluate(subject, first, frame);
  }

  function expandTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, next: Step, outer: Frame): Step {
    const last = through(
      outer,
      () => !!finallyBlock,
      (after, inner) => execute(finallyBlock, after, inner),
    );
    const after = last.end(next);
    if (!catchClause) return execute(tryBlock, after, last.frame);
    const handler = createStep("catch", catchClause, outer, () => [execute(catchClause.block, after, last.frame)]);
    const leave = (leaving: Leaving): Step =>
      leaving.by === "throw" || leaving.by === "unwind" ? handler : last.frame.leave(leaving);
    return execute(tryBlock, after, { ...outer, catches: true, leave });
  }

  function expandJump(node: ts.ReturnStatement | ts.ThrowStatement | ts.BreakOrContinueStatement, frame: Frame): Step {
    const jump = (...ways: Leaving[]): Step =>
      createStep(ways.length > 1 ? "verdict" : "jump", node, frame, () => ways.map((way) => frame.leave(way)));
    if (ts.isThrowStatement(node))
      return evaluate(node.expression, jump({ by: frame.unwinding ? "unwind" : "throw" }), frame);
    if (ts.isReturnStatement(node))
      return evaluate(
        node.expression,
        frame.testsReturns && node.expression ? jump({ by: "return" }, { by: "failure" }) : jump({ by: "return" }),
        frame,
      );
    const target = jumpTargetOf(ts, node);
    return target ? jump({ by: ts.isBreakStatement(node) ? "break" : "continue", target }) : jump();
  }

  function expand(node: ts.Node, next: Step, frame: Frame): Step {
    if (ts.isBlock(node) || ts.isModuleBlock(node) || ts.isSourceFile(node))
      return sequence(node.statements, 0, next, frame);
    if (ts.isIfStatement(node))
      return branch(
        node.expression,
        execute(node.thenStatement, next, frame),
        execute(node.elseStatement, next, frame),
        frame,
      );
    if (ts.isIterationStatement(node, false)) return expandLoop(node, next, frame);
    if (ts.isSwitchStatement(node)) return expandSwitch(node, next, frame);
    if (ts.isTryStatement(node)) return expandTry(node, next, frame);
    if (ts.isLabeledStatement(node)) return execute(node.statement, next, withTargets(frame, node, next));
    if (ts.isWithStatement(node)) return evaluate(node.expression, execute(node.statement, next, frame), frame);
    if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node))
      return expandJump(node, frame);
    return evaluate(node, next, frame);
  }

  const execute: Execute = (node, next, frame) =>
    node ? createStep("enter", node, frame, () => [expand(node, next, frame)]) : next;
  return execute;
}
