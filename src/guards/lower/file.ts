import type ts from "typescript";
import type { Options } from "../../options/options";
import { describe } from "../../reports/finding";
import { isDeclarationStatement } from "../../syntax/declarations";
import { outputOf, syntaxErrorsOf } from "../../syntax/internals";
import { jsxNamesOf } from "../../syntax/jsx";
import { scopesOf } from "../../syntax/scopes";
import { isSystemModule, isJavaScript, lineOf, type TypeScript } from "../../syntax/typescript";
import { handleCallAt } from "../call-form";
import { guardsOf } from "../find";
import type { Refusal } from "../guard";
import { missedGuardError, missedGuardIn } from "../missed";
import { code, mention } from "./code";
import { lowerFailsWhen } from "./fails-when";
import { lowerImport } from "./imports";
import { createLowering, rewrite, touch, type Lowering } from "./lowering";
import { lowerParameterProperties } from "./parameter-properties";

/** Where a host ignores diagnostics, a refused guard must not run as ordinary code. */
function lowerRefusal(lowering: Lowering, refusal: Refusal, statement: ts.Statement): void {
  const { ts, file } = lowering;
  const place = `${file.fileName.split(/[\\/]/).at(-1) ?? ""}:${lineOf(file, refusal.start) + 1}`;
  const refuse = `throw new globalThis.Error(${JSON.stringify(`loose-ends: ${place}: ${describe(refusal)}`)});`;
  if (lowering.rewrites.has(statement)) return;
  rewrite(lowering, statement, (node, plain) =>
    isDeclarationStatement(ts, node) ? code`${refuse} ${plain}` : `{ ${refuse} }`,
  );
}

/** `undo.dismiss()` becomes `undo = false`. */
function lowerHandleCalls(lowering: Lowering): void {
  const { ts, file, guards } = lowering;
  for (const { handle } of guards.byStatement.values())
    for (const name of handle ? scopesOf(ts, file).referencesTo(handle) : []) {
      const { call, armed } = handleCallAt(ts, name) ?? {};
      if (!call) continue;
      const assignment = code`${mention(name)} = ${String(armed)}`;
      rewrite(lowering, call, () =>
        ts.isExpressionStatement(call.parent) ? assignment : code`(void (${assignment}))`,
      );
    }
}

/** The one lowering behind both outputs. It needs syntax only, and gives nothing for a file without guards. */
export function planLowering(
  ts: TypeScript,
  file: ts.SourceFile,
  compilerOptions: ts.CompilerOptions,
  { guardErrors }: Options,
  output: "text" | "tree",
): Lowering | undefined {
  const guards = guardsOf(ts, file, compilerOptions);
  // In a file that does not parse, the syntax errors fail the build, and name the cause.
  const missed = syntaxErrorsOf(file).length === 0 && missedGuardIn(ts, file, guards);
  if (missed) throw missedGuardError(file, missed.start);
  if (guards.written.length + guards.failsWhen.size + guards.refusals.length === 0) return undefined;
  const lowering = createLowering(ts, file, guards, {
    keepsBoth: guardErrors === "keep-both",
    jsxNames: jsxNamesOf(file, compilerOptions),
    isText: output === "text",
    hasTypes: output === "text" && !isJavaScript(file),
    liftsFunctions: isSystemModule(ts, compilerOptions),
    hasBlockScopes: outputOf(ts, file, compilerOptions).target >= ts.ScriptTarget.ES2015,
  });
  for (const statement of guards.byStatement.keys()) touch(lowering, statement);
  for (const refusal of guards.refusals) if (refusal.statement) lowerRefusal(lowering, refusal, refusal.statement);
  // A call that could not be inlined still needs the import, whose functions throw.
  if (guards.refusals.length === 0) for (const statement of guards.imports) lowerImport(lowering, statement);
  for (const [owner, failsWhen] of guards.failsWhen) lowerFailsWhen(lowering, owner, failsWhen);
  lowerHandleCalls(lowering);
  if (lowering.isText)
    for (const [block, [first]] of guards.byBlock) if (first) lowerParameterProperties(lowering, block, first);
  return lowering;
}
