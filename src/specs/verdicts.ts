// Says of a declaration whether it is marked, opted out, or neither. The nearest statement wins.
import type ts from "typescript";
import { perNode, type ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { containerOf, holderOf, nameLocationOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { reasonOf, tagsOn } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { isLib } from "../types/calls";
import { perProgram } from "../types/checking";
import { overriddenBy } from "../types/symbols";
import { configuredIn, presetsIn, type Sourced } from "./entries";
import { isImplied } from "./implied";
import { MAY_DISCARD, type Mark, type Verdict } from "./mark";
import { entryCovering, entryNaming } from "./specifiers";

type Judge = (context: ProgramContext, declaration: ts.Node) => Verdict | undefined;

function markByEntry(
  { ts }: ProgramContext,
  entry: Sourced<UseSpecifier> | undefined,
  declaration: ts.Node,
): Mark | undefined {
  if (!entry) return undefined;
  const { source, reason, name, isBuiltIn, inferredFrom } = entry;
  const place = nameLocationOf(declaration);
  return {
    subject: subjectOf(ts, declaration),
    by: source,
    reason,
    place,
    entry,
    isBroad: name === undefined,
    isBuiltIn,
    inferredFrom,
  };
}

function byTag(context: ProgramContext, node: ts.Node, suffix: "" | "All"): Verdict | undefined {
  if (isLib(context, node)) return undefined;
  const tags = tagsOn(context.ts, node).filter((tag) => !isImplied(tag));
  if (tags.some(({ name }) => name === `mayDiscard${suffix}`)) return MAY_DISCARD;
  const tag = tags.find(({ name }) => name === `mustUse${suffix}`);
  if (!tag) return undefined;
  const place = { fileName: node.getSourceFile().fileName, start: tag.start, end: tag.end };
  const subject = subjectOf(context.ts, node);
  return { subject, by: `@${tag.name}`, reason: reasonOf(tag.text), place, isBroad: suffix === "All" };
}

/** By the declaration's own tag, or an entry that names it. Options come before tags: they are for code that the user cannot edit. */
export const ownVerdictOf: Judge = perNode((context: ProgramContext, declaration: ts.Node) => {
  const { options } = context;
  const presets = presetsIn(context);
  return (
    (entryNaming(context, options.mayDiscard, declaration) && MAY_DISCARD) ??
    markByEntry(context, entryNaming(context, configuredIn(context).mustUse, declaration), declaration) ??
    (entryCovering(context, options.mayDiscard, declaration) && MAY_DISCARD) ??
    byTag(context, declaration, "") ??
    (entryNaming(context, presets.mayDiscard, declaration) && MAY_DISCARD) ??
    markByEntry(context, entryNaming(context, presets.mustUse, declaration), declaration)
  );
});

function inherited(context: ProgramContext, member: ts.Node, verdictOf: Judge): Verdict | undefined {
  return firstDefined(overriddenBy(context, member), (bases) => {
    const verdicts = bases.map((base) => verdictOf(context, base));
    return verdicts.every((verdict) => verdict && (verdict === MAY_DISCARD) === (verdicts[0] === MAY_DISCARD))
      ? verdicts[0]
      : undefined;
  });
}

/** Whether a mark on all the functions of a class or file reaches this one. A callback is not one of them. */
function isMember(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  if (ts.isFunctionLike(node))
    return (
      ts.isFunctionDeclaration(node) ||
      ts.isMethodDeclaration(node) ||
      ts.isMethodSignature(node) ||
      ts.isCallSignatureDeclaration(node)
    );
  return !ts.isBindingElement(node) && !ts.isShorthandPropertyAssignment(node);
}

function surrounding(context: ProgramContext, member: ts.Node): Verdict | undefined {
  let verdict: Verdict | undefined;
  context.ts.findAncestor(member.parent, (outer) => !!(verdict = byTag(context, outer, "All")));
  return verdict ?? markByEntry(context, entryCovering(context, configuredIn(context).mustUse, member), member);
}

/** For a property that holds data: its own verdict, or that of the property that it overrides. */
export const verdictOfProperty: Judge = perProgram(
  (context: ProgramContext, declaration: ts.Node) =>
    ownVerdictOf(context, declaration) ?? inherited(context, declaration, verdictOfProperty),
);

/** For a signature or a holder of a function: also by what surrounds it and what it overrides. */
export const verdictOfFunction: Judge = perProgram((context: ProgramContext, declaration: ts.Node) => {
  const { ts } = context;
  const own = ownVerdictOf(context, declaration);
  if (own) return own;
  const holder = holderOf(ts, declaration);
  if (holder) return verdictOfFunction(context, holder);
  if (!isMember(ts, declaration))
    return ts.isGetAccessor(declaration) ? inherited(context, declaration, verdictOfFunction) : undefined;
  const container = containerOf(ts, declaration);
  return (
    (container && byTag(context, container, "All")) ??
    inherited(context, declaration, verdictOfFunction) ??
    surrounding(context, declaration)
  );
});
