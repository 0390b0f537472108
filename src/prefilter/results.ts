// Most programs have no must-use marks but those that presets put on functions, which a call shows by its name.
import type ts from "typescript";
import { oncePerLayout, perName, perNode, type Marks } from "../context";
import type { Specifier } from "../options/specifier";
import { presetsIn } from "../specs/entries";
import { comesFrom } from "../specs/origins";
import { byLastNameOf, entryNaming, mayBeNamedBy } from "../specs/specifiers";
import {
  calleeOf,
  isAccess,
  isGenerator,
  isInvocation,
  lastNameOf,
  nameOf,
  type Invocation,
} from "../syntax/expressions";
import { containerOf, holderOf } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { declarationCalledBy, declarationOf, fixedCandidatesFor, isLib } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { holdersAt } from "../types/symbols";
import { hasOwnResultMarks, mayHaveResultMarks } from "./inventory";
import { isAmongNames, namesLeadingTo } from "./names";
import { shortcut } from "./shortcut";
import { ownSourcesOf } from "./takers";

/** The built-ins whose result is marked when that of a function or a promise that they are given is. */
const PASSING_ON = ["call", "apply", "all", "finally", "from"];

export function marksOnlyFunctions(marks: Marks): boolean {
  return marks.options.check === "marked" && !mayHaveResultMarks(marks);
}

/** A library's function may be a constant or a property, and is then found through the callee. A built-in is always a method. */
const mayMarkHolders = oncePerLayout((marks: Marks) =>
  presetsIn(marks).mustUse.some(({ from, marksOnly }) => from !== "lib" && marksOnly !== "classes"),
);

/** The words that `Type.*` or `prefix*` may stand for: those of its package that are followed as a function's name is. */
function namesMatching(marks: Marks, entry: Specifier, prefix: string): string[] {
  const files = marks.program.getSourceFiles().filter((file) => comesFrom(marks, entry, file));
  return files
    .flatMap(({ text }) => text.match(/[\w$]+(?=\??\s*[(<:])/g) ?? [])
    .filter((word) => word.startsWith(prefix));
}

const markedNames = oncePerProgram((marks: Marks) => {
  const { ts } = marks;
  const generators = ownSourcesOf(marks).flatMap((file) => nodesOf(ts, file).functions.filter(isGenerator));
  const namesOf = (isBuiltIn: boolean): string[] =>
    [...byLastNameOf(presetsIn(marks).mustUse)].flatMap(([name, named]) => {
      const entries = named.map(({ entry }) => entry).filter(({ from }) => (from === "lib") === isBuiltIn);
      const packages = new Map(entries.map((entry) => [entry.package, entry]));
      return [...packages.values()].flatMap((it) =>
        name.endsWith("*") ? namesMatching(marks, it, name.slice(0, -1)) : name,
      );
    });
  const builtIn = [...namesOf(true), ...PASSING_ON];
  return namesLeadingTo(marks, { spelt: namesOf(false), builtIn, declarations: generators });
});

export function mayNameMarked(marks: Marks, reference: ts.Expression): boolean {
  const name = marks.shortcuts === "names" ? lastNameOf(marks.ts, reference) : undefined;
  return name === undefined || isAmongNames(marks.ts, markedNames(marks), reference, name);
}

const mayBePresetName = perName((marks, name) => mayBeNamedBy(presetsIn(marks).mustUse, name));

/** An override has the name of what it overrides. */
function mayBeMarkedByPreset(marks: Marks, declaration: ts.Node): boolean {
  const { ts } = marks;
  const name = nameOf(ts, declaration);
  if (name === undefined || !mayBePresetName(marks, name)) return false;
  const container = containerOf(ts, declaration);
  const mayOverride = !!container && "heritageClauses" in container && !!container.heritageClauses;
  return mayOverride || !!entryNaming(marks, presetsIn(marks).mustUse, declaration);
}

const mayBeMarkedItself = perNode((marks, declaration: ts.Node) => {
  const holder = holderOf(marks.ts, declaration);
  return (
    isLib(marks, declaration) ||
    isGenerator(declaration) ||
    mayBeMarkedByPreset(marks, declaration) ||
    (!!holder && mayBeMarkedByPreset(marks, holder))
  );
});

/** Whether anything but the type of its result may mark a call. */
export const mayMarkCallee = shortcut((marks, callee: ts.Expression, declaration: ts.Node | undefined) => {
  if (!declaration || marks.options.check !== "marked" || hasOwnResultMarks(marks)) return true;
  return (
    mayBeMarkedItself(marks, declaration) ||
    (mayMarkHolders(marks) && holdersAt(marks, callee).some((it) => mayBeMarkedItself(marks, it)))
  );
});

export const mayBeMarked = shortcut((marks, { node, awaited }: { node: ts.Expression; awaited?: unknown }) => {
  const { ts } = marks;
  if (!isInvocation(ts, node)) return (!!awaited || isAccess(ts, node)) && mayHaveResultMarks(marks);
  if (!marksOnlyFunctions(marks)) return true;
  if (ts.isNewExpression(node) || !mayNameMarked(marks, calleeOf(ts, node))) return false;
  if (marks.shortcuts === "names" || mayMarkHolders(marks)) return true;
  const declaration = declarationCalledBy(marks, node);
  return declaration && mayBeMarkedItself(marks, declaration);
});

/** Resolving a call checks its arguments, callbacks and all. Most calls have no signature for which `isMarked` holds. */
export const mayResolveToMarked = shortcut(
  (marks, call: Invocation, isMarked: (signature: ts.Signature) => boolean) => {
    const { ts, options, rehearse, shortcuts } = marks;
    // A checker in another process resolves a call in one round trip.
    if (shortcuts !== "names" || rehearse || options.check !== "marked" || !ts.isCallExpression(call)) return true;
    const passesOn = (signature: ts.Signature): boolean => {
      const declaration = declarationOf(signature);
      return !!declaration && PASSING_ON.includes(nameOf(ts, declaration) ?? "");
    };
    return fixedCandidatesFor(marks, call)?.some((it) => passesOn(it) || isMarked(it)) ?? true;
  },
);
