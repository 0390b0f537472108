import type ts from "typescript";
import { describe } from "../../reports/finding";
import type { Options } from "../../options/options";
import { isDeclarationStatement } from "../../syntax/declarations";
import { jsxNamesOf } from "../../syntax/jsx";
import { scopesOf } from "../../syntax/scopes";
import { isJavaScript, lineOf, type TypeScript } from "../../syntax/typescript";
import { handleCallAt } from "../call-form";
import { guardsOf } from "../find";
import { isGuardBlock, type FileGuards, type GuardBlock, type Refusal } from "../guard";
import { lowerStatements, withStatements } from "./block";
import { createBuilder } from "./builder";
import { lowerFailsWhen } from "./fails-when";
import { lowerImport } from "./imports";
import { createJoinErrors } from "./join-errors";
import type { Lowering, Rewrite } from "./lowering";
import { createNamer } from "./names";

/** Where a host ignores diagnostics, a refused guard must not run as ordinary code. */
function lowerRefusal(lowering: Lowering, refusal: Refusal, statement: ts.Statement): void {
  const { ts, file, build } = lowering;
  const { factory } = ts;
  const place = `${file.fileName.split(/[\\/]/).at(-1) ?? ""}:${lineOf(file, refusal.start) + 1}`;
  const errorClass = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), "Error");
  const message = factory.createStringLiteral(`loose-ends: ${place}: ${describe(refusal)}`);
  const refuse = factory.createThrowStatement(factory.createNewExpression(errorClass, undefined, [message]));
  lowering.rewrite(statement, (node) =>
    isDeclarationStatement(ts, node) ? [refuse, node] : ts.setSourceMapRange(build.block([refuse]), node),
  );
}

/** `undo.dismiss()` becomes `undo = false`. */
function lowerHandleCalls(lowering: Lowering): void {
  const { ts, file, guards } = lowering;
  const { factory } = ts;
  for (const { handle } of guards.byStatement.values())
    for (const mention of handle ? scopesOf(ts, file).referencesTo(handle) : []) {
      const { call, armed } = handleCallAt(ts, mention) ?? {};
      if (!call) continue;
      const assignment = factory.createAssignment(mention, armed ? factory.createTrue() : factory.createFalse());
      lowering.rewrite(call, () =>
        ts.setTextRange(
          ts.isExpressionStatement(call.parent) ? assignment : factory.createVoidExpression(assignment),
          call,
        ),
      );
    }
}

function createLowering(
  ts: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  guards: FileGuards,
  options: Options,
): Lowering & { finish(root: ts.SourceFile): ts.SourceFile } {
  const rewrites = new Map<ts.Node, Rewrite<ts.Node>>();
  /** Only the nodes above a rewrite are visited, so the depth of other code does not matter. */
  const aboveRewrite = new Set<ts.Node>();
  const unlowered = new Set(guards.byStatement.keys());
  const namer = createNamer(ts, file);
  let helper: ts.Identifier | undefined;

  function markPath(node: ts.Node): void {
    ts.findAncestor(node, (outer) => aboveRewrite.has(outer) || !aboveRewrite.add(outer));
  }

  function lowerBlock(block: GuardBlock): GuardBlock {
    const found = block.statements.flatMap((statement) => guards.byStatement.get(ts.getOriginalNode(statement)) ?? []);
    for (const { statement } of found) unlowered.delete(statement);
    const original = found[0]?.statement.parent;
    if (original && isGuardBlock(ts, original))
      return withStatements(lowering, block, lowerStatements(lowering, original, block.statements));
    const statements = block.statements.flatMap(lowering.visitStatement);
    const isSame =
      statements.length === block.statements.length &&
      statements.every((statement, index) => statement === block.statements[index]);
    return isSame ? block : withStatements(lowering, block, statements);
  }

  function visitor(node: ts.Node): ts.Node | ts.Node[] {
    if (!(node.flags & ts.NodeFlags.Synthesized) && !aboveRewrite.has(node)) return node;
    const original = ts.getOriginalNode(node);
    const rewrite = original.kind === node.kind ? rewrites.get(original) : undefined;
    if (rewrite) return rewrite(node);
    return isGuardBlock(ts, node) ? lowerBlock(node) : lowering.visitChildren(node);
  }

  const lowering: ReturnType<typeof createLowering> = {
    ts,
    file,
    guards,
    build: createBuilder(ts, context.factory, !isJavaScript(file)),
    keepsBoth: options.guardErrors === "keep-both",
    jsxNames: jsxNamesOf(file, context.getCompilerOptions()),
    ...namer,
    rewrite(node, rewrite) {
      // The visitor calls a rewrite only with a node of the kind that it was made for.
      if (!rewrites.has(node)) rewrites.set(node, rewrite as Rewrite<ts.Node>);
      markPath(node);
    },
    visitExpression: (node) => ts.visitNode(node, visitor, ts.isExpression) ?? node,
    // Every rewrite of a statement gives statements.
    visitStatement: (node) => [visitor(node)].flat() as ts.Statement[],
    visitChildren: (node) => ts.visitEachChild(node, visitor, context),
    joinErrors: () => (helper ??= namer.name("__suppressError")),
    finish(root) {
      for (const statement of unlowered) markPath(statement);
      const { statements } = lowerBlock(root);
      if (unlowered.size > 0 && guards.refusals.length === 0)
        throw new Error("another transformer replaced a guard; put loose-ends first in the plugins list");
      // A declaration is hoisted, so at the end it disturbs no directive, header comment or line number.
      const all = helper ? [...statements, createJoinErrors(lowering, helper)] : [...statements];
      return ts.factory.updateSourceFile(root, ts.setTextRange(ts.factory.createNodeArray(all), statements));
    },
  };
  return lowering;
}

/** Two hosts may put their transformers in one list, each from its own copy of this module. */
const LOWERED = Symbol.for("loose-ends.lowered");

/** The one lowering that every host uses. It needs syntax only, and leaves a file without guards as it is. */
export function lowerFile(
  ts: TypeScript,
  context: ts.TransformationContext,
  root: ts.SourceFile,
  options: Options,
  keepsTypes = false,
): ts.SourceFile {
  const file = ts.getOriginalNode(root, ts.isSourceFile);
  const guards = guardsOf(ts, file, context.getCompilerOptions());
  if (guards.written.length + guards.failsWhen.size + guards.refusals.length === 0) return root;
  const notes: ts.TransformationContext & { [LOWERED]?: Set<ts.SourceFile> } = context;
  if (notes[LOWERED]?.has(file)) return root;
  (notes[LOWERED] ??= new Set()).add(file);

  const lowering = createLowering(ts, context, file, guards, options);
  for (const refusal of guards.refusals) if (refusal.statement) lowerRefusal(lowering, refusal, refusal.statement);
  // A call that could not be inlined still needs the import, whose functions throw.
  if (guards.refusals.length === 0)
    for (const statement of guards.imports) lowerImport(lowering, statement, keepsTypes);
  for (const [owner, failsWhen] of guards.failsWhen) lowerFailsWhen(lowering, owner, failsWhen);
  lowerHandleCalls(lowering);
  return lowering.finish(root);
}
