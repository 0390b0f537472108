import type ts from "typescript";
import type { GuardName } from "../../syntax/tag-names";
import { walk } from "../../syntax/walk";
import { SCOPED_METHODS, type Guard, type Scoped } from "../guard";
import { asBlock, asStatements, code, join, lineAt, mention, moved, operand, source, type Code } from "./code";
import { returningFor } from "./fails-when";
import { helper } from "./helpers";
import { inlineArrow, renameLabel } from "./inline";
import { rewrite, type Lowering } from "./lowering";

/** The flags that the guards of one block share. Asking for one declares it. */
export interface Flags {
  failed(): string;
  thrown(): string;
}

export interface GuardSite {
  guard: Guard;
  /** The guard's statement as it is now, after any earlier transformer. */
  statement: ts.Statement;
  /** Whether the rest can only end by running out or by a throw, and disposes of nothing. */
  runsStraight: boolean;
}

/** One piece of clean-up. A scoped value has three. */
interface Action {
  name: GuardName;
  /** What must hold for it to run. */
  conditions: Code[];
  takesError: boolean;
  /** Whether its statements may declare names. */
  declares: boolean;
  /** Its statements. `error` is what a failure is handed. */
  run(error: Code): Code;
  /** For an exit: a failure action that stands directly inside it, and shares its `catch`. */
  inner?: Action;
}

export const REPLACED = "another transformer replaced a guard; put loose-ends first in the plugins list";

function currentArrow({ ts }: Lowering, { guard, statement }: GuardSite): ts.ArrowFunction {
  let arrow: ts.ArrowFunction | undefined;
  walk(ts, statement, (node) => {
    if (ts.isArrowFunction(node) && ts.getOriginalNode(node) === guard.arrow) arrow ??= node;
    return !arrow;
  });
  if (!arrow) throw new Error(REPLACED);
  return arrow;
}

function actionOf(lowering: Lowering, site: GuardSite): Action {
  const { ts } = lowering;
  const { guard, statement } = site;
  const { name, arrow, handle } = guard;
  const run = (error: Code): Code => {
    if (arrow) return inlineArrow(lowering, currentArrow(lowering, site), error);
    const body = guard.label && ts.isLabeledStatement(statement) ? statement.statement : statement;
    const label = guard.label && renameLabel(lowering, guard.label, "guard");
    return label ? code`${label}: ${moved(body)}` : moved(body);
  };
  const takesError = !!arrow?.parameters.length;
  const declares = takesError || (!!arrow && ts.isBlock(arrow.body));
  return { name, conditions: handle ? [mention(handle.name)] : [], takesError, declares, run };
}

/**
 *     const tx = await scoped(f());    const tx = await f(); and an exit, a failure and a success guard,
 *                                      each like: if (tx?.scopeExit) await tx.scopeExit();
 */
function actionsOfScoped(lowering: Lowering, { variable, call, isAwaited }: Scoped): Action[] {
  const { ts, hasTypes } = lowering;
  rewrite(lowering, call, ({ arguments: [value], typeArguments }, plain) => {
    const type = typeArguments?.[0];
    if (!value) return plain;
    return type && hasTypes ? code`(${operand(ts, value)} as ${source(type)})` : operand(ts, value);
  });
  const value = hasTypes ? code`(${mention(variable)} as any)` : mention(variable);
  return SCOPED_METHODS.map((name) => ({
    name,
    conditions: [code`${value}?.${name}`],
    takesError: name === "scopeFailure",
    declares: false,
    run: (error) => code`${isAwaited ? "await " : ""}${value}.${name}(${name === "scopeFailure" ? error : ""});`,
  }));
}

/**
 *     exit       try { rest } catch (e) { failed = true; thrown = e; throw e; } finally { guard }
 *     success    try { rest } catch (e) { failed = true; throw e; } finally { if (!failed) guard }
 *     failure    try { rest } catch (e) { guard; throw e; }
 *
 * Where the guard may run during a failure it becomes `try { guard } catch (e) { throw suppress(e, thrown); }`.
 * A flag that nothing reads is left out, with the `catch` that would set it.
 */
function lowerAction(lowering: Lowering, site: GuardSite, action: Action, rest: Code, flags: Flags): Code {
  const { ts, keepsBoth } = lowering;
  const line = lineAt(site.guard.statement);
  const error = lowering.name("error");
  const returning = returningFor(lowering, site.guard);
  const suppress = (later: string, earlier: string): string =>
    `${helper(lowering, "__suppressError")}(${later}, ${earlier})`;
  const joinIfFailed = (later: string): string => `${flags.failed()} ? ${suppress(later, flags.thrown())} : ${later}`;

  const onlyIf = (all: Code[], body: Code): Code =>
    all.length > 0 ? code`if (${join(all, " && ")}) ${asBlock(ts, body)}` : body;
  const when = (body: Code, ...conditions: string[]): Code => onlyIf([...action.conditions, ...conditions], body);
  const keepingBoth = (body: Code, joined: (later: string) => string): Code => {
    const later = lowering.name("guardError");
    return keepsBoth ? code`try ${asBlock(ts, body)} catch (${later}) { throw ${joined(later)}; }` : body;
  };
  const withCatch = (handler: Code): Code =>
    code`${line}try {${rest}${line}} catch (${error}) { ${handler} throw ${error}; }`;
  const withFinally = (last: Code, notes: "nothing" | "failure" | "error"): Code => {
    if (notes === "nothing") return code`${line}try {${rest}${line}} finally ${asBlock(ts, last)}`;
    const noted = `${flags.failed()} = true;${notes === "error" ? ` ${flags.thrown()} = ${error};` : ""}`;
    const { inner } = action;
    const replace = (later: string): string => `${flags.thrown()} = ${suppress(later, error)}`;
    const handler = inner ? code`${noted} ${onlyIf(inner.conditions, keepingBoth(inner.run(error), replace))}` : noted;
    return code`${withCatch(handler)}${line}finally ${asBlock(ts, last)}`;
  };

  if (action.name === "scopeExit")
    return withFinally(when(keepingBoth(action.run(error), joinIfFailed)), keepsBoth ? "error" : "nothing");

  const isOpen = action.declares && action.conditions.length === 0;
  if (action.name === "scopeSuccess") {
    if (site.runsStraight) return [rest, line, asStatements(ts, when(action.run(error)), isOpen)];
    const signs = [flags.failed(), ...(returning ? [returning.failing] : [])];
    return withFinally(when(action.run(error), ...signs.map((sign) => `!${sign}`)), "failure");
  }

  if (!returning) {
    const body = when(keepingBoth(action.run(error), (later) => suppress(later, error)));
    return withCatch(asStatements(ts, body, isOpen && !keepsBoth));
  }
  const wantsError = keepsBoth || action.takesError;
  const body = action.run(wantsError ? `${flags.failed()} ? ${flags.thrown()} : ${returning.result}` : error);
  const hasFailed = `(${flags.failed()} || ${returning.failing})`;
  return withFinally(when(keepingBoth(body, joinIfFailed), hasFailed), wantsError ? "error" : "failure");
}

/** The guard around the `rest` of its block. */
export function lowerGuard(lowering: Lowering, site: GuardSite, rest: Code, flags: Flags): Code {
  const { scoped, statement } = site.guard;
  lowering.lowered.add(statement);
  const actions = scoped ? actionsOfScoped(lowering, scoped) : [actionOf(lowering, site)];
  // Each level of `try` is more for an async function to save at every `await`.
  const [exit, inner, success] = actions;
  const sharesCatch = exit && success && lowering.keepsBoth && !returningFor(lowering, site.guard);
  return (sharesCatch ? [{ ...exit, inner }, success] : actions).reduceRight(
    (body, action) => lowerAction(lowering, site, action, body, flags),
    rest,
  );
}
