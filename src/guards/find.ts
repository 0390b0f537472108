import type ts from "typescript";
import { outputOf } from "../syntax/internals";
import { append, perFile } from "../syntax/memo";
import { fileMayHoldGuards } from "../syntax/nodes";
import { isSystemModule, type TypeScript } from "../syntax/typescript";
import { placeFailsWhen, readCallForms } from "./call-form";
import {
  isGuardBlock,
  misplaced,
  SCOPED_METHODS,
  type FileGuards,
  type Guard,
  type GuardBlock,
  type Output,
  type Refusal,
} from "./guard";
import { findMarkerUses } from "./marker-imports";
import { refuseJumps, refuseMisplaced } from "./placement";
import { readWrittenForms } from "./written-form";

/** Each guard nests the rest of its block one level deeper, and the compiler's own passes recurse over that. */
export const MAX_NESTED_GUARDS = 200;

function groupByBlock(ts: TypeScript, guards: Iterable<Guard>): Map<GuardBlock, Guard[]> {
  const byBlock = new Map<GuardBlock, Guard[]>();
  for (const guard of guards)
    if (isGuardBlock(ts, guard.statement.parent)) append(byBlock, guard.statement.parent, guard);
  return byBlock;
}

/** Refuses the first guard past the limit, and drops it and all later ones of its block from `byBlock`. */
function limitNesting(ts: TypeScript, byBlock: Map<GuardBlock, Guard[]>): Refusal[] {
  return [...byBlock].flatMap(([block, guards]) => {
    const weightOf = (some: Guard[]): number =>
      some.reduce((sum, { scoped }) => sum + (scoped ? SCOPED_METHODS.length : 1), 0);
    let room = MAX_NESTED_GUARDS;
    for (let outer: ts.Node = block; !ts.isSourceFile(outer);) {
      outer = outer.parent;
      if (isGuardBlock(ts, outer))
        room -= weightOf(byBlock.get(outer)?.filter(({ statement }) => statement.pos <= block.pos) ?? []);
    }
    const first = guards.findIndex((guard) => (room -= weightOf([guard])) < 0);
    const [excess] = first < 0 ? [] : guards.splice(first);
    const message = `More than ${MAX_NESTED_GUARDS} guards are armed here at once, which nests too deeply to compile.`;
    return excess
      ? [misplaced(excess.statement, excess.statement, message, "Join some of them, or split the function.")]
      : [];
  });
}

function findGuards(ts: TypeScript, file: ts.SourceFile, output: Output): FileGuards {
  const markers = findMarkerUses(ts, file);
  const calls = readCallForms(ts, markers);
  const tagged = readWrittenForms(ts, file, calls.guards);
  const written = [...calls.guards, ...tagged.guards].sort((one, other) => one.statement.pos - other.statement.pos);
  const failsWhen = placeFailsWhen(ts, calls.failsWhen, written);
  const refusals: Refusal[] = [];
  const byStatement = new Map<ts.Node, Guard>(written.map((guard) => [guard.statement, guard]));
  const statements = new Set(byStatement.keys());
  const refuse = (found: Refusal[]): boolean => {
    for (const refusal of found) {
      refusals.push(refusal);
      if (refusal.statement) byStatement.delete(refusal.statement);
    }
    return found.length > 0;
  };

  refuse([...calls.refusals, ...tagged.refusals, ...failsWhen.refusals]);
  for (const guard of byStatement.values())
    if (!refuse(refuseMisplaced(ts, guard, output))) refuse(refuseJumps(ts, guard, (node) => statements.has(node)));
  const byBlock = groupByBlock(ts, byStatement.values());
  const isTooDeep = refuse(limitNesting(ts, byBlock));
  for (const [block, guards] of byBlock) if (guards.length === 0) byBlock.delete(block);

  const lowered = new Map<ts.Node, Guard>([...byBlock.values()].flat().map((guard) => [guard.statement, guard]));
  return {
    written,
    byStatement: lowered,
    byBlock,
    failsWhen: failsWhen.byFunction,
    imports: markers.imports,
    refusals,
    isTooDeep,
  };
}

const NONE: FileGuards = {
  written: [],
  byStatement: new Map(),
  byBlock: new Map(),
  failsWhen: new Map(),
  imports: [],
  refusals: [],
  isTooDeep: false,
};

const resultsOf = perFile((ts, file) =>
  !file.isDeclarationFile && fileMayHoldGuards(ts, file) ? new Map<string, FileGuards>() : undefined,
);

/** Finds and validates the guards of a file, by syntax alone. The file's nodes must have their parents set. */
export function guardsOf(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): FileGuards {
  const results = resultsOf(ts, file);
  if (!results) return NONE;
  const { module, target } = outputOf(ts, file, options);
  const output: Output = {
    topLevelAwait:
      (module >= ts.ModuleKind.ES2015 || isSystemModule(ts, { module })) && target >= ts.ScriptTarget.ES2017,
    blockScopes: target >= ts.ScriptTarget.ES2015,
  };
  const key = JSON.stringify(output);
  const guards = results.get(key) ?? findGuards(ts, file, output);
  results.set(key, guards);
  return guards;
}
