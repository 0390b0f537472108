import type ts from "typescript";
import { isUsing } from "../../syntax/declarations";
import { jumpsOutOf } from "../../syntax/jumps";
import { firstDefined } from "../../syntax/memo";
import { isGuardBlock, type Guard, type GuardBlock } from "../guard";
import { planHoisting } from "../hoisting";
import { code, lineAt, mention, type Code } from "./code";
import { lowerHoisting } from "./declarations";
import { lowerGuard, type Flags } from "./guard";
import { typed, type Lowering } from "./lowering";

interface Segment {
  guard: Guard;
  /** The guard's statement as it is now, after any earlier transformer. */
  statement: ts.Statement;
  /** The statements between this guard and the next. */
  following: Code[];
}

/** Flags are named by how deep their block stands, so that they also differ where `let` becomes `var`. */
function createFlags(lowering: Lowering, block: ts.Node): Flags & { declaration(): Code } {
  const { ts, guards } = lowering;
  let depth = 0;
  ts.findAncestor(block.parent, (outer) => {
    if (isGuardBlock(ts, outer) && guards.byBlock.has(outer)) depth++;
    return false;
  });
  let failed: string | undefined;
  let thrown: string | undefined;
  return {
    failed: () => (failed ??= lowering.name("failed", depth)),
    thrown: () => (thrown ??= lowering.name("thrown", depth)),
    declaration: () =>
      failed ? code`let ${failed} = false${thrown ? code`, ${thrown}${typed(lowering, ": unknown")}` : ""};` : "",
  };
}

/** Where the last statement ends that a success guard cannot simply be written after. */
function lastDetour({ ts }: Lowering, block: GuardBlock, guards: Guard[]): number {
  if (!guards.some(({ name, scoped }) => name === "scopeSuccess" || scoped)) return Infinity;
  return (
    block.statements.findLast((statement) => isUsing(ts, statement) || jumpsOutOf(ts, statement).length > 0)?.end ?? 0
  );
}

function inPlace({ ts, dissolved }: Lowering, statement: ts.Statement): Code {
  const original = ts.getOriginalNode(statement, ts.isStatement);
  const found = dissolved.get(original);
  return found ? [{ is: "place", node: original, body: found.body }, found.code] : { is: "statement", node: statement };
}

/** What stays where the guard stood: its comments and its handle, or the declaration of a scoped value. */
function arm(lowering: Lowering, { guard, statement }: Segment, isSplit: boolean): Code {
  if (guard.scoped) return inPlace(lowering, statement);
  const place: Code = { is: "place", node: guard.statement, body: guard.body };
  return guard.handle ? code`${place}${isSplit ? "" : "let "}${mention(guard.handle.name)} = true;` : place;
}

/**
 *     before; guard; rest    before; hoisted names; flags; try { rest } finally { guard }
 *
 * `statements` are those of a block as they are now, after any earlier transformer.
 */
export function lowerStatements(lowering: Lowering, statements: readonly ts.Statement[]): Code {
  const { ts, guards } = lowering;
  const guardAt = (statement: ts.Node): Guard | undefined => guards.byStatement.get(ts.getOriginalNode(statement));
  const block = firstDefined(statements, guardAt)?.statement.parent;
  if (!block || !isGuardBlock(ts, block)) return statements.map((statement) => inPlace(lowering, statement));

  const inBlock = guards.byBlock.get(block) ?? [];
  const hoisting = planHoisting(ts, block, inBlock, lowering);
  const ahead = lowerHoisting(lowering, hoisting);
  const [before, hoisted, segments]: [Code[], Code[], Segment[]] = [[], [], []];
  for (const statement of statements) {
    const guard = guardAt(statement);
    const list = hoisting.moved.has(ts.getOriginalNode(statement)) ? hoisted : (segments.at(-1)?.following ?? before);
    if (guard) segments.push({ guard, statement, following: [] });
    else list.push(inPlace(lowering, statement));
  }

  const flags = createFlags(lowering, block);
  const detourEnd = lastDetour(lowering, block, inBlock);
  const nested = segments.reduceRight<Code>((inner, segment, index) => {
    const { guard, statement, following } = segment;
    const site = { guard, statement, runsStraight: detourEnd < guard.statement.end };
    const lowered = lowerGuard(lowering, site, [following, inner], flags);
    const declarations = index === 0 ? [ahead, flags.declaration()].filter((it) => it !== "") : [];
    return [
      arm(lowering, segment, hoisting.split.has(guard.statement)),
      index === 0 ? hoisted : "",
      declarations.map((declaration) => [lineAt(guard.statement), declaration]),
      lowered,
    ];
  }, "");
  return [before, nested];
}
