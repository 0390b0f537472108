// The text that shows a compiler where guards run, for one whose control flow is out of our reach. It is checked, and never run.
import type ts from "typescript";
import { kindOfVariable } from "../syntax/declarations";
import { jsxNamesOf } from "../syntax/jsx";
import { jumpsOutOf, jumpTargetOf } from "../syntax/jumps";
import { isJavaScript, type TypeScript } from "../syntax/typescript";
import { contains, ownerOf } from "../syntax/walk";
import { guardsArmedAt } from "./armed";
import { guardsOf } from "./find";
import { isGuardBlock, type Guard } from "./guard";
import { planHoisting } from "./hoisting";
import { code, flatten, join, lineAt, moved, type Code } from "./lower/code";
import { createLowering, rewrite, touch, type Lowering } from "./lower/lowering";
import { carriedType, declareCarrier, declareInstanceType } from "./lower/type-carriers";
import type { LoweredText } from "./output/offsets";
import { printText } from "./output/text";

/** For each success guard that a jump passes, the success guards that such a jump comes to next. */
type Passed = Map<Guard, Set<Guard>>;

function labelOf(lowering: Lowering, { statement }: Guard): string {
  return lowering.nameFor(statement, "succeeded");
}

/** `return x` becomes `{ if (0) break succeeded; return x }`: the checker takes both ways. */
function divertJumps(lowering: Lowering): Passed {
  const { ts, guards } = lowering;
  const passed: Passed = new Map();
  const blocks = [...guards.byBlock].filter(([, inBlock]) => inBlock.some(({ name }) => name === "scopeSuccess"));
  for (const jump of new Set(blocks.flatMap(([block]) => jumpsOutOf(ts, block)))) {
    if (ts.isYieldExpression(jump)) continue;
    const target = ts.isReturnStatement(jump) ? ownerOf(ts, jump) : jumpTargetOf(ts, jump);
    const left = guardsArmedAt(ts, guards, jump).filter(
      ({ name, statement }) => name === "scopeSuccess" && !!target && contains(target, statement.parent),
    );
    for (const [index, guard] of left.entries())
      passed.set(guard, new Set([...(passed.get(guard) ?? []), ...left.slice(index + 1, index + 2)]));
    const [first] = left;
    if (first) rewrite(lowering, jump, (_, plain) => code`{ if (0) break ${labelOf(lowering, first)}; ${plain} }`);
  }
  return passed;
}

/**
 *     exit      try { rest } finally { guard }
 *     failure   try { rest } catch { guard; throw 0; } finally {}
 *     success   end: { succeeded: { rest; if (0) break succeeded; copy; break end; } guard; throw 0; }
 *
 * A success guard is checked where all ways to succeed meet. The copy only carries its assignments past the block's end.
 */
function placeGuard(lowering: Lowering, guard: Guard, rest: Code, passed: Passed): Code {
  const { statement, name } = guard;
  lowering.lowered.add(statement);
  // Comments go with the guard, as one may silence an error in it; but not those at the top of the file.
  const isFirst = statement.pos === 0;
  const body: Code = isFirst ? moved(statement) : { is: "statement", node: statement };
  const line = lineAt(statement);
  const start: Code = isFirst ? [{ is: "place", node: statement, body: statement }, line] : line;
  if (name === "scopeExit") return code`${start}try {${rest}${line}} finally {${body}${line}}`;
  if (name === "scopeFailure") return code`${start}try {${rest}${line}} catch {${body}${line}throw 0; } finally {}`;
  const next = passed.get(guard);
  if (!next) return [start, rest, line, body];
  const [end, label] = [lowering.uniqueName("end"), labelOf(lowering, guard)];
  const onward = join([...next].map((it) => `if (0) break ${labelOf(lowering, it)};`));
  const normalEnd = `if (0) break ${label}; ${statement.getText()}\n; break ${end};`;
  return code`${start}${end}: { ${label}: {${rest}${line}${normalEnd} }${body}${line}${onward} throw 0; }`;
}

/** A name that earlier code needs is declared a second time, with the type of the first. */
function declareShadow(lowering: Lowering, block: ts.Node, name: ts.Identifier): Code {
  const { ts, hasTypes } = lowering;
  const statement = ts.findAncestor(name, ({ parent }) => parent === block);
  if (!statement || !(ts.isVariableStatement(statement) || ts.isClassDeclaration(statement))) return "";
  const keyword = kindOfVariable(ts, name) === "let" ? "let" : "const";
  if (hasTypes) {
    rewrite(lowering, statement, (_, plain) => join([declareCarrier(lowering, name), plain]));
    const value = `${keyword} ${name.text} = 0 as any as ${carriedType(lowering, name)};`;
    return join([value, declareInstanceType(lowering, name, name.text)]);
  }
  const carrier = lowering.uniqueName(name.text);
  rewrite(lowering, statement, (_, plain) => code`${plain} var ${carrier} = ${name.text};`);
  return `${keyword} ${name.text} = ${carrier};`;
}

function placeGuards(lowering: Lowering, statements: readonly ts.Statement[], passed: Passed): Code {
  const { ts, guards } = lowering;
  const inPlace = (node: ts.Statement): Code => ({ is: "statement", node });
  const block = statements[0]?.parent;
  const inBlock = block && isGuardBlock(ts, block) ? guards.byBlock.get(block) : undefined;
  const [first] = inBlock ?? [];
  if (!block || !isGuardBlock(ts, block) || !inBlock || !first) return statements.map(inPlace);

  const { moved: whole, split, ahead } = planHoisting(ts, block, inBlock, lowering);
  const goesAhead = (it: ts.Statement): boolean => whole.has(it) || (split.has(it) && ts.isEnumDeclaration(it));
  const shadows = join(ahead.map(({ name }) => declareShadow(lowering, block, name)));
  let rest: Code = "";
  for (const statement of statements.toReversed()) {
    const guard = guards.byStatement.get(statement);
    if (guard) rest = placeGuard(lowering, guard, rest, passed);
    else if (!goesAhead(statement)) rest = [inPlace(statement), rest];
    if (guard === first) {
      const [opening, ...others] = flatten(rest);
      const hoisted = [shadows === "" ? "" : [lineAt(statement), shadows], statements.filter(goesAhead).map(inPlace)];
      rest = typeof opening === "object" && opening.is === "place" ? [opening, hoisted, others] : [hoisted, rest];
    }
  }
  return rest;
}

/** The text to check in place of a file; nothing if it has no tag or label. A call form is typed as the closure that it is. */
export function textForTypes(
  ts: TypeScript,
  file: ts.SourceFile,
  options: ts.CompilerOptions,
): LoweredText | undefined {
  const all = guardsOf(ts, file, options);
  const isWritten = ({ tag, label }: Guard): boolean => !!(tag ?? label);
  const byStatement = new Map([...all.byStatement].filter(([, guard]) => isWritten(guard)));
  if (byStatement.size === 0 || all.isTooDeep) return undefined;
  const byBlock = new Map([...all.byBlock].map(([block, guards]) => [block, guards.filter(isWritten)]));
  const lowering = createLowering(
    ts,
    file,
    { ...all, byStatement, byBlock },
    {
      ...{ keepsBoth: false, isText: true, hasBlockScopes: false, liftsFunctions: false },
      jsxNames: jsxNamesOf(file, options),
      hasTypes: !isJavaScript(file),
    },
  );
  for (const statement of byStatement.keys()) touch(lowering, statement);
  const passed = divertJumps(lowering);
  return printText(lowering, (_, statements) => placeGuards(lowering, statements, passed));
}
