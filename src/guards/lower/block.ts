import type ts from "typescript";
import { isUsing } from "../../syntax/declarations";
import { jumpsOutOf } from "../../syntax/jumps";
import { isGuardBlock, type Guard, type GuardBlock } from "../guard";
import { planHoisting } from "../hoisting";
import { hasTrailingTag } from "./comments";
import { declareAhead, lowerSplitDeclaration } from "./declarations";
import { lowerGuard, type Flags } from "./guard";
import type { Lowering } from "./lowering";

/** Past this many guards the rest is not indented further, which keeps the output linear in their number. */
const MAX_INDENTED_GUARDS = 8;

interface Segment {
  guard: Guard;
  statement: ts.Statement;
  /** The lowered statements between this guard and the next. */
  statements: ts.Statement[];
}

/** Flags are named by how deep their block stands, so that they also differ where `let` becomes `var`. */
function createFlags(lowering: Lowering, block: GuardBlock): Flags & { declarations(): ts.Statement[] } {
  const { ts, build, guards } = lowering;
  let depth = 0;
  ts.findAncestor(block.parent, (outer) => {
    if (isGuardBlock(ts, outer) && guards.byBlock.has(outer)) depth++;
    return false;
  });
  let failed: ts.Identifier | undefined;
  let thrown: ts.Identifier | undefined;
  return {
    failed: () => (failed ??= lowering.name("failed", depth)),
    thrown: () => (thrown ??= lowering.name("thrown", depth)),
    declarations: () =>
      failed
        ? [
            build.declare(
              "let",
              build.variable(failed, ts.factory.createFalse()),
              ...(thrown ? [build.variable(thrown, undefined, "unknown")] : []),
            ),
          ]
        : [],
  };
}

/** Where the last statement ends that a success guard cannot simply be written after. */
function lastDetour({ ts }: Lowering, block: GuardBlock, guards: Guard[]): number {
  if (!guards.some(({ name }) => name === "scopeSuccess")) return Infinity;
  return (
    block.statements.findLast((statement) => isUsing(ts, statement) || jumpsOutOf(ts, statement).length > 0)?.end ?? 0
  );
}

/**
 *     before; guard; rest    before; hoisted names; flags; try { rest } finally { guard }
 *
 * `statements` are those of `block` as they are now, after any earlier transformer.
 */
export function lowerStatements(
  lowering: Lowering,
  block: GuardBlock,
  statements: readonly ts.Statement[],
): ts.Statement[] {
  const { ts, build } = lowering;
  const guards = lowering.guards.byBlock.get(block) ?? [];
  const { moved, split, ahead } = planHoisting(ts, block, guards, lowering.jsxNames);
  const outside: ts.Statement[] = [];
  const segments: Segment[] = [];

  for (const [index, statement] of statements.entries()) {
    const original = ts.getOriginalNode(statement);
    const guard = lowering.guards.byStatement.get(original);
    const output = moved.has(original) ? outside : (segments.at(-1)?.statements ?? outside);
    if (guard) {
      const handle = guard.handle && ts.factory.createIdentifier(guard.handle.name.text);
      const armed = ts.factory.createTrue();
      if (handle)
        output.push(
          split.has(original) ? build.assign(handle, armed) : build.declare("let", build.variable(handle, armed)),
        );
      segments.push({ guard, statement, statements: [] });
      continue;
    }
    const lowered = lowering
      .visitStatement(statement)
      .flatMap((it) => (split.has(original) ? lowerSplitDeclaration(lowering, it) : it));
    const next = statements[index + 1];
    if (next && hasTrailingTag(lowering, ts.getOriginalNode(next)))
      for (const node of [statement, ...lowered]) ts.setEmitFlags(node, ts.EmitFlags.NoTrailingComments);
    output.push(...lowered);
  }

  const flags = createFlags(lowering, block);
  const detourEnd = lastDetour(lowering, block, guards);
  const nested = segments.reduceRight<ts.Statement[]>((inner, { guard, statement, statements: own }, index) => {
    const rest = build.block([...own, ...inner]);
    if (index >= MAX_INDENTED_GUARDS) ts.setEmitFlags(rest, ts.EmitFlags.SingleLine);
    return lowerGuard(lowering, { guard, statement, rest, runsStraight: detourEnd <= guard.statement.pos }, flags);
  }, []);

  return [...outside, ...declareAhead(lowering, ahead), ...flags.declarations(), ...nested];
}

/** `block` with other statements. Where a guard came first, the printer is kept from finding its comments again. */
export function withStatements(lowering: Lowering, block: GuardBlock, statements: ts.Statement[]): GuardBlock {
  const { ts, guards } = lowering;
  const { factory } = ts;
  const first = block.statements[0] && ts.getOriginalNode(block.statements[0]);
  const startsLowered =
    first &&
    first.pos >= 0 &&
    (guards.byStatement.has(first) ||
      guards.failsWhen.get(first.parent.parent)?.statement === first ||
      (guards.imports.some((it) => it === first) && guards.refusals.length === 0));
  const range = { pos: startsLowered ? first.getStart() : block.statements.pos, end: block.statements.end };
  const list = ts.setTextRange(factory.createNodeArray(statements), range);
  if (ts.isSourceFile(block)) return factory.updateSourceFile(block, list);
  const updated = ts.isBlock(block)
    ? ts.setOriginalNode(factory.createBlock(list, true), block)
    : factory.updateModuleBlock(block, list);
  if (!first || !hasTrailingTag(lowering, first)) return ts.setTextRange(updated, block);
  return ts.setTextRange(ts.setSourceMapRange(ts.setCommentRange(updated, block), block), { pos: -1, end: block.end });
}
