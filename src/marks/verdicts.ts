import type ts from "typescript";
import type { Specifier } from "../options/specifier";
import { nameOf } from "../syntax/expressions";
import { firstDefined, memoize } from "../syntax/memo";
import { reasonOf, tagsOn } from "../syntax/tags";
import { placeOf, type Place, type TypeScript } from "../syntax/typescript";
import { holderOf, overriddenBy, type Checking } from "../types/symbols";
import { presetsOf } from "./entries";
import type { Inventory } from "./inventory";
import { MAY_DISCARD, type Mark, type Verdict } from "./mark";
import type { Project } from "./project";
import { containerOf, indexSpecifiers, type Origins } from "./specifiers";

/** Says of a declaration whether it is marked, opted out, or neither. The nearest statement wins. */
export interface Verdicts {
  /** By a tag on the declaration itself, or an option or preset that names it. */
  own(declaration: ts.Node): Verdict | undefined;
  /** For a property that holds data: its own verdict, or that of the property that it overrides. */
  ofProperty(declaration: ts.Node): Verdict | undefined;
  /** For a signature or a holder of a function: also by what surrounds it and what it overrides. */
  ofFunction(declaration: ts.Node): Verdict | undefined;
}

export function subjectOf(ts: TypeScript, declaration: ts.Node): string {
  if (ts.isSourceFile(declaration)) return declaration.fileName.split("/").at(-1) ?? "";
  const named = ts.isVariableStatement(declaration) ? declaration.declarationList.declarations[0] : undefined;
  return nameOf(ts, named ?? declaration) ?? nameOf(ts, holderOf(ts, declaration) ?? declaration.parent) ?? "function";
}

export function namePlaceOf(declaration: ts.Node): Place {
  // A `name`, where a declaration has one, is a node.
  return placeOf((declaration as { name?: ts.Node }).name ?? declaration);
}

export function createVerdicts(project: Project, checking: Checking, origins: Origins, inventory: Inventory): Verdicts {
  const { ts, options } = project;
  const index = <Entry extends Specifier>(entries: readonly Entry[]): ReturnType<typeof indexSpecifiers<Entry>> =>
    indexSpecifiers(ts, origins, entries);
  const userUse = index(
    options.mustUse.map((entry) => ({ ...entry, source: `the "mustUse" option`, isBuiltIn: false })),
  );
  const userDiscard = index(options.mayDiscard);
  const presetUse = index(presetsOf(options).mustUse);
  const presetDiscard = index(presetsOf(options).mayDiscard);

  function markByEntry(entry: ReturnType<typeof presetUse.named>, declaration: ts.Node): Mark | undefined {
    if (!entry) return undefined;
    const { source, reason, unless, name, isBuiltIn } = entry;
    return {
      subject: subjectOf(ts, declaration),
      by: source,
      reason,
      place: namePlaceOf(declaration),
      unless,
      isBroad: name === undefined,
      isBuiltIn,
    };
  }

  function byTag(node: ts.Node, suffix: "" | "All"): Verdict | undefined {
    if (origins.isLib(node)) return undefined;
    const tags = tagsOn(ts, node);
    if (tags.some(({ name }) => name === `mayDiscard${suffix}`)) return MAY_DISCARD;
    const tag = tags.find(({ name }) => name === `mustUse${suffix}`);
    if (!tag) return undefined;
    const place = { fileName: node.getSourceFile().fileName, start: tag.start, end: tag.end };
    return {
      subject: subjectOf(ts, node),
      by: `@${tag.name}`,
      reason: reasonOf(tag.text),
      place,
      isBroad: suffix === "All",
    };
  }

  // The user's options come before tags, because they are for code that the user cannot edit.
  const own = memoize(
    (declaration: ts.Node): Verdict | undefined =>
      (userDiscard.named(declaration) && MAY_DISCARD) ??
      markByEntry(userUse.named(declaration), declaration) ??
      (userDiscard.covering(declaration) && MAY_DISCARD) ??
      byTag(declaration, "") ??
      (presetDiscard.named(declaration) && MAY_DISCARD) ??
      markByEntry(presetUse.named(declaration), declaration),
  );

  function inherited(member: ts.Node, verdictOf: (base: ts.Node) => Verdict | undefined): Verdict | undefined {
    if (!inventory.mayMarkName(nameOf(ts, member) ?? "")) return undefined;
    return firstDefined(overriddenBy(checking, member), (bases) => {
      const verdicts = bases.map(verdictOf);
      return verdicts.every((verdict) => verdict && (verdict === MAY_DISCARD) === (verdicts[0] === MAY_DISCARD))
        ? verdicts[0]
        : undefined;
    });
  }

  /** Whether a mark on all the functions of a class or file reaches this one. A callback is not one of them. */
  function isMember(node: ts.Node): boolean {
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

  function surrounding(member: ts.Node): Verdict | undefined {
    let verdict: Verdict | undefined;
    ts.findAncestor(member.parent, (outer) => !!(verdict = byTag(outer, "All")));
    return verdict ?? markByEntry(userUse.covering(member), member);
  }

  const ofProperty: Verdicts["ofProperty"] = memoize(
    (declaration: ts.Node) => own(declaration) ?? inherited(declaration, ofProperty),
  );

  const ofFunction: Verdicts["ofFunction"] = memoize((declaration: ts.Node) => {
    const holder = holderOf(ts, declaration);
    if (holder) return own(declaration) ?? ofFunction(holder);
    if (!isMember(declaration))
      return own(declaration) ?? (ts.isGetAccessor(declaration) ? inherited(declaration, ofFunction) : undefined);
    const container = containerOf(ts, declaration);
    return (
      own(declaration) ??
      (container && byTag(container, "All")) ??
      inherited(declaration, ofFunction) ??
      surrounding(declaration)
    );
  });

  return { own, ofProperty, ofFunction };
}
