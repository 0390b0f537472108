import type ts from "typescript";
import { isDeclarationStatement } from "../../syntax/declarations";
import { walk } from "../../syntax/walk";
import type { Guard } from "../guard";
import { moveComments } from "./comments";
import { returningFor } from "./fails-when";
import { inlineArrow, renameLabel } from "./inline";
import type { Lowering } from "./lowering";

/** The flags that the guards of one block share. Asking for one declares it. */
export interface Flags {
  failed(): ts.Identifier;
  thrown(): ts.Identifier;
}

export interface GuardSite {
  guard: Guard;
  /** The guard's statement as it is now, after any earlier transformer. */
  statement: ts.Statement;
  /** The rest of the block, already lowered. */
  rest: ts.Block;
  /** Whether the rest can only end by running out or by a throw, and disposes of nothing. */
  runsStraight: boolean;
}

function currentArrow({ ts }: Lowering, { guard, statement }: GuardSite): ts.ArrowFunction {
  let arrow: ts.ArrowFunction | undefined;
  walk(ts, statement, (node) => {
    if (ts.isArrowFunction(node) && ts.getOriginalNode(node) === guard.arrow) arrow ??= node;
    return !arrow;
  });
  if (!arrow) throw new Error("another transformer replaced a guard; put loose-ends first in the plugins list");
  return arrow;
}

/** The statements of a block whose braces hold neither a declaration nor a comment. */
function withoutBraces({ ts, file }: Lowering, code: ts.Statement): ts.Statement[] {
  if (!ts.isBlock(code) || code.statements.length === 0 || code.statements.some((it) => isDeclarationStatement(ts, it)))
    return [code];
  const { pos, end } = code.statements;
  return pos >= 0 && /\/[/*]/.test(file.text.slice(pos, Math.max(end, code.end))) ? [code] : [...code.statements];
}

/** The guard's own code. `error` is what a failure guard is handed. */
function lowerBody(lowering: Lowering, site: GuardSite, error: ts.Expression): ts.Block {
  const { ts, build } = lowering;
  const { guard, statement } = site;
  if (guard.arrow) {
    const arrow = currentArrow(lowering, site);
    ts.setEmitFlags(arrow.body, ts.EmitFlags.NoComments);
    return build.asBlock(inlineArrow(lowering, arrow, error));
  }
  const body = guard.label && ts.isLabeledStatement(statement) ? statement.statement : statement;
  ts.setEmitFlags(body, ts.EmitFlags.NoComments);
  const label = guard.label && renameLabel(lowering, guard.label, "guard");
  const code = lowering.visitStatement(body);
  return build.asBlock(label ? [ts.factory.createLabeledStatement(label, build.single(code))] : code);
}

/**
 *     exit       try { rest } catch (e) { failed = true; thrown = e; throw e; } finally { guard }
 *     success    try { rest } catch (e) { failed = true; throw e; } finally { if (!failed) guard }
 *     failure    try { rest } catch (e) { guard; throw e; }
 *
 * Where the guard may run during a failure it becomes `try { guard } catch (e) { throw suppress(e, thrown); }`.
 * A flag that nothing reads is left out, with the `catch` that would set it.
 */
export function lowerGuard(lowering: Lowering, site: GuardSite, flags: Flags): ts.Statement[] {
  const { ts, build, keepsBoth } = lowering;
  const { factory } = ts;
  const { guard, rest } = site;
  const error = lowering.name("error");
  const returning = returningFor(lowering, guard);
  const rethrow = (value: ts.Expression): ts.Statement =>
    ts.setSourceMapRange(factory.createThrowStatement(value), guard.statement);
  const catchClause = (name: ts.Identifier, ...statements: ts.Statement[]): ts.CatchClause =>
    factory.createCatchClause(build.variable(name), build.block(statements));
  const suppress = (later: ts.Expression, earlier: ts.Expression): ts.Expression =>
    factory.createCallExpression(lowering.joinErrors(), undefined, [later, earlier]);

  const commented = (statements: ts.Statement[]): ts.Statement[] => {
    if (statements[0]) moveComments(lowering, guard.statement, guard.body, statements[0]);
    return statements;
  };
  /** Runs `code` when the guard is armed and `conditions` hold. */
  const when = (code: ts.Statement, ...conditions: ts.Expression[]): ts.Statement => {
    const all = guard.handle ? [factory.createIdentifier(guard.handle.name.text), ...conditions] : conditions;
    return all.length > 0
      ? factory.createIfStatement(all.reduce(factory.createLogicalAnd), build.asBlock([code]))
      : code;
  };
  const keepingBoth = (body: ts.Block, joined: (later: ts.Identifier) => ts.Expression): ts.Statement => {
    if (!keepsBoth) return body;
    const later = lowering.name("guardError");
    return factory.createTryStatement(body, catchClause(later, rethrow(joined(later))), undefined);
  };
  const joinIfFailed = (later: ts.Identifier): ts.Expression =>
    build.choose(flags.failed(), suppress(later, flags.thrown()), later);
  const withFinally = (last: ts.Statement, notes: "nothing" | "failure" | "error"): ts.Statement[] => {
    const noted = notes === "error" ? [build.assign(flags.thrown(), error)] : [];
    const caught =
      notes === "nothing"
        ? undefined
        : catchClause(error, build.assign(flags.failed(), factory.createTrue()), ...noted, rethrow(error));
    return commented([factory.createTryStatement(rest, caught, build.asBlock([last]))]);
  };

  if (guard.name === "scopeExit")
    return withFinally(
      when(keepingBoth(lowerBody(lowering, site, error), joinIfFailed)),
      keepsBoth ? "error" : "nothing",
    );

  if (guard.name === "scopeSuccess") {
    const body = lowerBody(lowering, site, error);
    if (site.runsStraight) return [...rest.statements, ...commented(withoutBraces(lowering, when(body)))];
    const signs = [flags.failed(), ...(returning ? [returning.failing] : [])];
    return withFinally(when(body, ...signs.map(factory.createLogicalNot)), "failure");
  }

  if (!returning) {
    const code = when(keepingBoth(lowerBody(lowering, site, error), (later) => suppress(later, error)));
    return commented([
      factory.createTryStatement(rest, catchClause(error, ...withoutBraces(lowering, code), rethrow(error)), undefined),
    ]);
  }
  const wantsError = keepsBoth || !!guard.arrow?.parameters.length;
  const body = lowerBody(
    lowering,
    site,
    wantsError ? build.choose(flags.failed(), flags.thrown(), returning.result) : error,
  );
  const hasFailed = factory.createLogicalOr(flags.failed(), returning.failing);
  return withFinally(when(keepingBoth(body, joinIfFailed), hasFailed), wantsError ? "error" : "failure");
}
