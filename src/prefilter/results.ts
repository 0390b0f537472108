// Most programs have no must-use marks but those that presets put on functions, which a call shows by its name.
import type ts from "typescript";
import { oncePerMarkIndex, perName, perNode, type ProgramContext } from "../context";
import type { Specifier } from "../options/specifier";
import { presetsIn } from "../specs/entries";
import { comesFrom } from "../specs/origins";
import { byLastNameOf, entryNaming, mayBeNamedBy } from "../specs/specifiers";
import { calleeOf, isAccess, isGenerator, isInvocation, nameOf, type Invocation } from "../syntax/expressions";
import { containerOf, holderOf } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { declarationCalledBy, declarationOf, fixedCandidatesFor, isLib } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { holdersAt } from "../types/symbols";
import { hasOwnResultMarks, mayHaveResultMarks } from "./inventory";
import { mayBeAmong, namesLeadingTo } from "./names";
import { shortcut } from "./shortcut";
import { ownSourcesOf } from "./takers";

/** The built-ins whose result is marked when that of a function or a promise that they are given is. */
const PASSING_ON = ["call", "apply", "all", "finally", "from"];

export function marksOnlyFunctions(context: ProgramContext): boolean {
  return context.options.check === "marked" && !mayHaveResultMarks(context);
}

/** A library's function may be a constant or a property, and is then found through the callee. A built-in is always a method. */
const mayMarkHolders = oncePerMarkIndex((context: ProgramContext) =>
  presetsIn(context).mustUse.some(({ from, marksOnly }) => from !== "lib" && marksOnly !== "classes"),
);

/** The words that `Type.*` or `prefix*` may stand for: those of its package that are followed as a function's name is. */
function namesMatching(context: ProgramContext, entry: Specifier, prefix: string): string[] {
  const files = context.program.getSourceFiles().filter((file) => comesFrom(context, entry, file));
  return files
    .flatMap(({ text }) => text.match(/[\w$]+(?=\??\s*[(<:])/g) ?? [])
    .filter((word) => word.startsWith(prefix));
}

const markedNames = oncePerProgram((context: ProgramContext) => {
  const { ts } = context;
  const generators = ownSourcesOf(context).flatMap((file) => nodesOf(ts, file).functions.filter(isGenerator));
  const namesOf = (isBuiltIn: boolean): string[] =>
    [...byLastNameOf(presetsIn(context).mustUse)].flatMap(([name, named]) => {
      const entries = named.map(({ entry }) => entry).filter(({ from }) => (from === "lib") === isBuiltIn);
      const packages = new Map(entries.map((entry) => [entry.package, entry]));
      return [...packages.values()].flatMap((it) =>
        name.endsWith("*") ? namesMatching(context, it, name.slice(0, -1)) : name,
      );
    });
  const builtIn = [...namesOf(true), ...PASSING_ON];
  return namesLeadingTo(context, { spelt: namesOf(false), builtIn, declarations: generators });
});

export function mayNameMarked(context: ProgramContext, reference: ts.Expression): boolean {
  return context.shortcuts !== "names" || mayBeAmong(context, markedNames(context), reference);
}

const mayBePresetName = perName((context, name) => mayBeNamedBy(presetsIn(context).mustUse, name));

/** An override has the name of what it overrides. */
function mayBeMarkedByPreset(context: ProgramContext, declaration: ts.Node): boolean {
  const { ts } = context;
  const name = nameOf(ts, declaration);
  if (name === undefined || !mayBePresetName(context, name)) return false;
  const container = containerOf(ts, declaration);
  const mayOverride = !!container && "heritageClauses" in container && !!container.heritageClauses;
  return mayOverride || !!entryNaming(context, presetsIn(context).mustUse, declaration);
}

const mayBeMarkedItself = perNode((context, declaration: ts.Node) => {
  const holder = holderOf(context.ts, declaration);
  return (
    isLib(context, declaration) ||
    isGenerator(declaration) ||
    mayBeMarkedByPreset(context, declaration) ||
    (!!holder && mayBeMarkedByPreset(context, holder))
  );
});

/** Whether anything but the type of its result may mark a call. */
export const mayMarkCallee = shortcut((context, callee: ts.Expression, declaration: ts.Node | undefined) => {
  if (!declaration || context.options.check !== "marked" || hasOwnResultMarks(context)) return true;
  return (
    mayBeMarkedItself(context, declaration) ||
    (mayMarkHolders(context) && holdersAt(context, callee).some((it) => mayBeMarkedItself(context, it)))
  );
});

export const mayBeMarked = shortcut((context, { node, awaited }: { node: ts.Expression; awaited?: unknown }) => {
  const { ts } = context;
  if (!isInvocation(ts, node)) return (!!awaited || isAccess(ts, node)) && mayHaveResultMarks(context);
  if (!marksOnlyFunctions(context)) return true;
  if (ts.isNewExpression(node) || !mayNameMarked(context, calleeOf(ts, node))) return false;
  if (context.shortcuts === "names" || mayMarkHolders(context)) return true;
  const declaration = declarationCalledBy(context, node);
  return declaration && mayBeMarkedItself(context, declaration);
});

/** Resolving a call checks its arguments, callbacks and all. Most calls have no signature for which `isMarked` holds. */
export const mayResolveToMarked = shortcut(
  (context, call: Invocation, isMarked: (signature: ts.Signature) => boolean) => {
    const { ts, options, rehearse, shortcuts } = context;
    // A checker in another process resolves a call in one round trip.
    if (shortcuts !== "names" || rehearse || options.check !== "marked" || !ts.isCallExpression(call)) return true;
    const passesOn = (signature: ts.Signature): boolean => {
      const declaration = declarationOf(signature);
      return !!declaration && PASSING_ON.includes(nameOf(ts, declaration) ?? "");
    };
    return fixedCandidatesFor(context, call)?.some((it) => passesOn(it) || isMarked(it)) ?? true;
  },
);

/** A checker that has done its work says whether a value is marked sooner than paths are followed. Any other is asked last. */
export const mayBeWorthFollowing = shortcut(
  (context, isMarked: () => boolean) => context.shortcuts !== "types" || isMarked(),
);
