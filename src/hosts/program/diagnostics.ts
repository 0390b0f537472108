import type ts from "typescript";
import type { Analysis } from "../../analyze";
import { isFalseInGuard } from "../../guards/retype";
import { PLUGIN_NAME } from "../../options/options";
import type { Problem } from "../../options/shape";
import { describe, type Finding } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { configFileOf } from "../../syntax/internals";
import { firstDefined } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, indexAt } from "../../syntax/walk";

const UNUSED_EXPECT_ERROR = 2578;

export function toDiagnostic(ts: TypeScript, program: ts.Program, finding: Finding): ts.Diagnostic {
  const { code, fileName, start, end } = finding;
  const related = finding.related.map((note) => ({
    file: program.getSourceFile(note.fileName),
    start: note.start,
    length: note.end - note.start,
    code,
    category: ts.DiagnosticCategory.Message,
    messageText: note.message,
  }));
  return {
    file: program.getSourceFile(fileName),
    start,
    length: end - start,
    code,
    category: finding.severity === "error" ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    messageText: describe(finding),
    source: PLUGIN_NAME,
    relatedInformation: related.length > 0 ? related : undefined,
  };
}

/** The compiler's own diagnostics for a file, less those that a guard or a silenced finding makes false. */
export function withoutFalseErrors(
  ts: TypeScript,
  program: ts.Program,
  diagnostics: readonly ts.Diagnostic[],
  { usedDirectives }: Analysis,
): ts.Diagnostic[] {
  const isUsedDirective = ({ code, start }: ts.Diagnostic): boolean =>
    code === UNUSED_EXPECT_ERROR &&
    start !== undefined &&
    usedDirectives[indexAt(usedDirectives, start)]?.start === start;
  return diagnostics.filter((it) => !isUsedDirective(it) && !isFalseInGuard(ts, program.getCompilerOptions(), it));
}

function childByKey(ts: TypeScript, node: ts.Node, key: string | number): ts.Node | undefined {
  const value = ts.isPropertyAssignment(node) ? node.initializer : node;
  if (ts.isArrayLiteralExpression(value)) return typeof key === "number" ? value.elements[key] : undefined;
  return ts.isObjectLiteralExpression(value)
    ? value.properties.find(({ name }) => name && ts.isStringLiteral(name) && name.text === key)
    : undefined;
}

/** The deepest node on the way to a wrong value; nothing when the entry is inherited from another file. */
function findInConfig(ts: TypeScript, config: ts.TsConfigSourceFile, path: Problem["path"]): ts.Node | undefined {
  const root = config.statements[0]?.expression;
  const options = root && childByKey(ts, root, "compilerOptions");
  const plugins = options && childByKey(ts, options, "plugins");
  const entries = plugins && ts.isPropertyAssignment(plugins) ? childrenOf(ts, plugins.initializer) : [];
  return firstDefined(entries, (entry) => {
    if (!entry.getText(config).includes(`"${PLUGIN_NAME}"`)) return undefined;
    return path.reduce((node, key) => childByKey(ts, node, key) ?? node, entry);
  });
}

/** For a finding about a file of settings, which no program holds. Its message names the place. */
export function toPlacelessDiagnostic(ts: TypeScript, program: ts.Program, finding: Finding): ts.Diagnostic {
  return { ...toDiagnostic(ts, program, finding), file: undefined, start: undefined, length: undefined };
}

export function toOptionDiagnostic(
  ts: TypeScript,
  compilerOptions: ts.CompilerOptions,
  problem: Problem,
): ts.Diagnostic {
  const config = configFileOf(compilerOptions);
  const node = config && findInConfig(ts, config, problem.path);
  return {
    file: node && config,
    start: node?.getStart(config),
    length: node?.getWidth(config),
    code: badOption.code,
    category: ts.DiagnosticCategory.Error,
    messageText: describe({ ...problem, rule: "bad-option" }),
    source: PLUGIN_NAME,
  };
}
