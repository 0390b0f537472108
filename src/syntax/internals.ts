// Every use of the compiler's internals is in this file. They are the same from 5.9 to 6, the last
// compiler written in JavaScript. Each cast below widens a public type to what the compiler has at run time.
import type ts from "typescript";
import type { Span, TypeScript } from "./typescript";
import { childrenOf } from "./walk";

export interface FlowNode {
  flags: number;
  node?: ts.Node | { switchStatement: ts.Node } | { target: FlowNode; antecedents: FlowNode[] };
  antecedent?: FlowNode | FlowNode[];
}

const FLOW_SLOTS = ["flowNode", "endFlowNode", "returnFlowNode", "fallthroughFlowNode"] as const;
type BoundNode = { -readonly [Key in "flags"]: number } & Partial<Record<(typeof FLOW_SLOTS)[number], FlowNode>> & {
    possiblyExhaustive?: boolean;
  };

interface OptionDeclaration {
  name: string;
}

interface Compiler extends TypeScript {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  getOptionsNameMap(): { optionsNameMap: Map<string, OptionDeclaration> };
  semanticDiagnosticsOptionDeclarations: OptionDeclaration[];
  affectsEmitOptionDeclarations: OptionDeclaration[];
  affectsDeclarationPathOptionDeclarations: OptionDeclaration[];
  getEmitModuleFormatOfFileWorker(file: ts.SourceFile, options: ts.CompilerOptions): ts.ModuleKind;
  getEmitScriptTarget(options: ts.CompilerOptions): ts.ScriptTarget;
  getCheckFlags(symbol: ts.Symbol): number;
  codefix: { registerCodeFix(fix: { errorCodes: number[]; getCodeActions(): undefined }): void };
  FlowFlags: Record<"Assignment" | "BranchLabel" | "LoopLabel" | "Shared", number>;
  CheckFlags: { Readonly: number };
  StructureIsReused: { Completely: number };
}

interface File extends ts.SourceFile {
  bindDiagnostics: ts.DiagnosticWithLocation[];
  bindSuggestionDiagnostics?: ts.DiagnosticWithLocation[];
  parseDiagnostics: ts.DiagnosticWithLocation[];
  commentDirectives?: { range: ts.TextRange }[];
  version?: string;
  checkJsDirective?: { enabled: boolean };
  commonJsModuleIndicator?: unknown;
  externalModuleIndicator?: unknown;
}

type FileDiagnostics = (file: ts.SourceFile, token?: ts.CancellationToken) => readonly ts.Diagnostic[];

interface Program extends ts.Program {
  getBindAndCheckDiagnostics: FileDiagnostics;
  getBuildInfo?: () => object;
  structureIsReused?: number;
}

// Control flow

export function bindFile(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as Compiler).bindSourceFile(file, options);
}

export function flowBefore(statement: ts.Node): FlowNode | undefined {
  return (statement as BoundNode).flowNode;
}

/** Makes a step of the flow a mere way on from `antecedent`. */
export function redirectFlow(ts: TypeScript, flow: FlowNode | undefined, antecedent: FlowNode): void {
  const { Assignment, BranchLabel, Shared } = (ts as Compiler).FlowFlags;
  if (!flow || !(flow.flags & Assignment)) return;
  Object.assign(flow, { flags: (flow.flags & ~Assignment) | BranchLabel, node: undefined, antecedent: [antecedent] });
  antecedent.flags |= Shared;
}

/** Pairs each node of `copy`, a second parse of the same text, with its twin in `file`. */
export function pairNodes(ts: TypeScript, copy: ts.SourceFile, file: ts.SourceFile): Map<ts.Node, ts.Node> {
  const twins = new Map<ts.Node, ts.Node>([[copy, file]]);
  // A map visits the entries that are added while it is being read.
  for (const [node, twin] of twins) {
    const children = childrenOf(ts, twin);
    childrenOf(ts, node).forEach((child, index) => {
      const childTwin = children[index];
      if (childTwin?.kind !== child.kind) throw new Error("a second parse of the file gave another tree");
      twins.set(child, childTwin);
    });
  }
  return twins;
}

function retarget(roots: Set<FlowNode>, twins: Map<ts.Node, ts.Node>): void {
  for (const flow of roots) {
    const { node, antecedent } = flow;
    for (const earlier of [antecedent ?? []].flat()) roots.add(earlier);
    if (!node) continue;
    if ("target" in node) for (const earlier of [node.target, ...node.antecedents]) roots.add(earlier);
    else if ("kind" in node) flow.node = twins.get(node) ?? node;
    else node.switchStatement = twins.get(node.switchStatement) ?? node.switchStatement;
  }
}

/** Copies of guards inside guards multiply. */
const MAX_COPIED_STEPS = 2000;

/**
 * At a loop or a fork, the checker remembers a variable's type and whether the place can be reached, though in a
 * `finally` both depend on the way in. So each way out of a guard gets its own copy of the guard's steps.
 */
function separateWays(ts: TypeScript, flows: Set<FlowNode>, guardEntries: Set<FlowNode | undefined>): void {
  for (const way of flows) {
    const entry = way.node && "target" in way.node ? way.node.target : undefined;
    if (!entry || !guardEntries.has(entry)) continue;
    const inside = new Set([way.antecedent ?? []].flat());
    for (const flow of inside)
      if (flow !== entry) for (const earlier of [flow.antecedent ?? []].flat()) inside.add(earlier);
    const { LoopLabel, Shared } = (ts as Compiler).FlowFlags;
    if (inside.size > MAX_COPIED_STEPS || ![...inside].some(({ flags }) => flags & (LoopLabel | Shared))) continue;
    const copies = new Map([...inside].map((flow) => [flow, { ...flow }]));
    const copyOf = (flow: FlowNode): FlowNode => copies.get(flow) ?? flow;
    for (const flow of [way, ...copies.values()]) {
      const { node, antecedent } = flow;
      flow.antecedent = Array.isArray(antecedent) ? antecedent.map(copyOf) : antecedent && copyOf(antecedent);
      if (node && "target" in node)
        flow.node = { target: copyOf(node.target), antecedents: node.antecedents.map(copyOf) };
    }
  }
}

const UNREACHABLE_CODE = 7027;
const UNUSED_LABEL = 7028;

/** Gives `file` the control flow that the binder found in `copy`. Its symbols and its tree stay as they are. */
export function adoptFlow(
  ts: TypeScript,
  file: ts.SourceFile,
  copy: ts.SourceFile,
  twins: Map<ts.Node, ts.Node>,
  usedLabels: ts.Identifier[],
  guardEntries: Set<FlowNode | undefined>,
): void {
  // TypeScript 6 flags unreachable code and unused labels; 5.9 reports them from the binder.
  const { Unreachable = 0 } = ts.NodeFlags as { Unreachable?: number };
  const flowFlags = Unreachable | ts.NodeFlags.HasImplicitReturn | ts.NodeFlags.HasExplicitReturn;
  const flows = new Set<FlowNode>();
  for (const [from, to] of twins as Map<BoundNode, BoundNode>) {
    to.flags = (to.flags & ~flowFlags) | (from.flags & flowFlags);
    if (from.possiblyExhaustive !== undefined) to.possiblyExhaustive = from.possiblyExhaustive;
    for (const slot of FLOW_SLOTS) {
      const flow = from[slot];
      if (flow !== to[slot]) to[slot] = flow;
      if (flow) flows.add(flow);
    }
  }
  retarget(flows, twins);
  separateWays(ts, flows, guardEntries);

  for (const label of usedLabels) (label as BoundNode).flags &= ~Unreachable;
  const isAboutFlow = ({ code }: ts.Diagnostic): boolean => code === UNREACHABLE_CODE || code === UNUSED_LABEL;
  const labelStarts = new Set(usedLabels.map((label) => label.getStart()));
  for (const list of ["bindDiagnostics", "bindSuggestionDiagnostics"] as const) {
    const kept = (file as File)[list]?.filter((diagnostic) => !isAboutFlow(diagnostic)) ?? [];
    const adopted = ((copy as File)[list] ?? [])
      .filter(
        (diagnostic) =>
          isAboutFlow(diagnostic) && !(diagnostic.code === UNUSED_LABEL && labelStarts.has(diagnostic.start)),
      )
      .map((diagnostic) => ({ ...diagnostic, file }));
    (file as File)[list] = [...kept, ...adopted];
  }
}

// Files

export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as File).parseDiagnostics;
}

/** The comments that tell TypeScript to ignore or expect an error on the next line. */
export function errorDirectivesOf(file: ts.SourceFile): Span[] {
  return (file as File).commentDirectives?.map(({ range }) => ({ start: range.pos, end: range.end })) ?? [];
}

/** What the file's own `ts-check` or `ts-nocheck` comment says. */
export function checkDirectiveOf(file: ts.SourceFile): boolean | undefined {
  return (file as File).checkJsDirective?.enabled;
}

export function usesCommonJs(file: ts.SourceFile): boolean {
  return !!(file as File).commonJsModuleIndicator;
}

/** Treats a file as a module even if it has no import or export, as bundlers do. */
export function markAsModule(file: ts.SourceFile): void {
  (file as File).externalModuleIndicator ??= true;
}

/** The module format and language level of a file's output, with the compiler's defaults applied. */
export function outputOf(
  ts: TypeScript,
  file: ts.SourceFile,
  options: ts.CompilerOptions,
): { module: ts.ModuleKind; target: ts.ScriptTarget } {
  const compiler = ts as Compiler;
  return {
    module: compiler.getEmitModuleFormatOfFileWorker(file, options),
    target: compiler.getEmitScriptTarget(options),
  };
}

// Types

/** The union as it was written, before `Result | undefined` was flattened and lost the alias. */
export function originOf(type: ts.UnionType): ts.Type | undefined {
  return (type as { origin?: ts.Type }).origin;
}

/** The checker overflows its stack when it is asked to await a thenable whose type grows at each step. */
export function nestsPromisesForEver(checker: ts.TypeChecker, type: ts.Type): boolean {
  const unwrapping = checker as ts.TypeChecker & { getPromisedTypeOfPromise(type: ts.Type): ts.Type | undefined };
  let level = [type];
  for (let depth = 0; depth < 8 && level.length > 0; depth++)
    level = level
      .flatMap((it) => (it.isUnion() ? it.types : [it]))
      .flatMap((it) => (it.getProperty("then") && unwrapping.getPromisedTypeOfPromise(it)) ?? []);
  return level.length > 0;
}

export function isThisType(type: ts.Type): boolean {
  return !!(type as { isThisType?: boolean }).isThisType;
}

/** Whether a property is read-only through a mapped type or `as const`, which its declaration does not show. */
export function isReadonlyProperty(ts: TypeScript, symbol: ts.Symbol): boolean {
  return !!((ts as Compiler).getCheckFlags(symbol) & (ts as Compiler).CheckFlags.Readonly);
}

// Programs

/** Whether the program was made from an earlier one, with the same files, imports and references. */
export function keepsStructure(ts: TypeScript, program: ts.Program): boolean {
  return (program as Program).structureIsReused === (ts as Compiler).StructureIsReused.Completely;
}

export function configFileOf(options: ts.CompilerOptions): ts.TsConfigSourceFile | undefined {
  return options.configFile as ts.TsConfigSourceFile | undefined;
}

/** Makes programs read the sources of referenced projects, so that those need no build. */
export function readReferencesFromSource(host: ts.CompilerHost): ts.CompilerHost {
  return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
}

/** Wraps the method that the incremental builder calls in place of `getSemanticDiagnostics`. */
export function wrapBuilderDiagnostics(
  program: ts.Program,
  wrap: (original: FileDiagnostics) => FileDiagnostics,
): void {
  (program as Program).getBindAndCheckDiagnostics = wrap((program as Program).getBindAndCheckDiagnostics);
}

/** The file on which binding the program threw. The binder is shared, and is left ready for the next file. */
export function firstUnbound(ts: TypeScript, program: ts.Program): ts.SourceFile | undefined {
  (ts as Compiler).bindSourceFile(ts.createSourceFile("empty.ts", "", ts.ScriptTarget.Latest), {});
  return program.getSourceFiles().find((file) => !(file as { classifiableNames?: unknown }).classifiableNames);
}

/** Whether an emit only computes the signature by which the builder decides what to check again. */
export function isSignatureEmit(emitOnly: unknown): boolean {
  const BUILDER_SIGNATURE = 2;
  return emitOnly === BUILDER_SIGNATURE;
}

/** Makes the builder check and emit everything again whenever `value` differs from that of the last build. */
export function addBuildOption(ts: TypeScript, options: ts.CompilerOptions, name: string, value: string): void {
  const { optionsNameMap } = (ts as Compiler).getOptionsNameMap();
  if (!optionsNameMap.has(name.toLowerCase())) {
    const declaration = { name, type: "string", affectsBuildInfo: true, isTSConfigOnly: true };
    optionsNameMap.set(name.toLowerCase(), declaration);
    (ts as Compiler).semanticDiagnosticsOptionDeclarations.push(declaration);
    (ts as Compiler).affectsEmitOptionDeclarations.push(declaration);
  }
  options[name] = value;
}

/** Makes `--watch` read the tsconfig again when one of `paths` changes, as it does for a file that the tsconfig extends. */
export function watchWithConfig(options: ts.CompilerOptions, paths: readonly string[]): void {
  const config = configFileOf(options);
  const names = paths.map((path) => path.replaceAll("\\", "/"));
  if (config && names.length > 0)
    config.extendedSourceFiles = [...new Set([...(config.extendedSourceFiles ?? []), ...names])];
}

/** Makes the builder write the declarations of changed files, though they are the same, whenever `value` differs. */
export function rewriteDeclarationsWhen(ts: TypeScript, program: ts.Program, name: string, value: string): void {
  const list = (ts as Compiler).affectsDeclarationPathOptionDeclarations;
  if (!list.some((it) => it.name === name)) list.push({ name });
  // The last build holds the very same object of options, so only a copy can differ from it.
  const options = Object.defineProperties<ts.CompilerOptions>(
    {},
    Object.getOwnPropertyDescriptors(program.getCompilerOptions()),
  );
  options[name] = value;
  program.getCompilerOptions = () => options;
}

/** Makes the builder take a file for edited. */
export function markAsChanged(file: ts.SourceFile, token: string): void {
  const { version } = file as File;
  if (version !== undefined) (file as File).version = `${version.split("+", 1).join()}+${token}`;
}

/** Adds keys to the `.tsbuildinfo`. The builder sets `getBuildInfo` after plugins have run, hence the accessor. */
export function extendBuildInfo(program: ts.Program, extra: () => object): void {
  let original = (program as Program).getBuildInfo;
  Object.defineProperty(program, "getBuildInfo", {
    configurable: true,
    get: () => original && (() => ({ ...original?.(), ...extra() })),
    set: (value: Program["getBuildInfo"]) => (original = value),
  });
}

// The language server

/** Adds to the codes that the server says it has fixes for when it is asked with no file, which passes plugins by. */
export function declareFixableCodes(ts: TypeScript, codes: number[]): void {
  const known = new Set(ts.getSupportedCodeFixes());
  const errorCodes = codes.filter((code) => !known.has(String(code)));
  (ts as Compiler).codefix.registerCodeFix({ errorCodes, getCodeActions: () => undefined });
}

// Emit

/** Makes a parsed node pass for one that a factory made, so that the printer does not look for it in the file's text. */
export function markAsSynthesized(ts: TypeScript, node: ts.Node): void {
  const nowhere = { pos: -1, end: -1 };
  (ts.setTextRange(node, nowhere) as BoundNode).flags |= ts.NodeFlags.Synthesized;
  ts.forEachChild(
    node,
    (child) => {
      // A visitor passes over some tokens.
      if (child.kind < ts.SyntaxKind.FirstNode) markAsSynthesized(ts, child);
    },
    (list) => void ts.setTextRange(list, nowhere),
  );
}

// The command line

export type RunCommandLine = (join: (create: () => ts.Program, ts: TypeScript) => ts.Program, args: string[]) => void;

/**
 * The source of `typescript.js`, made to give `ready$` a function that runs `tsc` and has `join` create each
 * program. The command calls `createProgram` directly, so only its text can be made to call another. Nothing if the text
 * is not known.
 */
export function withCommandLine(source: string): string | undefined {
  const declaration = "\nfunction createProgram(";
  if (source.split(declaration).length !== 2) return undefined;
  const added = `
var joinProgram$;
ready$((join, args) => {
  const plain = Object.create(module.exports, { createProgram: { value: createProgram$ } });
  joinProgram$ = (create) => join(create, plain);
  if (sys.setBlocking) sys.setBlocking();
  executeCommandLine(sys, noop, args);
});
function createProgram(...given) { return joinProgram$(() => createProgram$(...given)); }
function createProgram$(`;
  return source.replace(declaration, () => added);
}

/** The command with which the asynchronous client of TypeScript 7.1 starts its server. `load` takes a path in that package. */
export function asyncServerOf(load: (path: string) => unknown): { command: string; args: string[] } {
  const { resolveExePath, getAPIProcessArgs } = load("dist/api/options.js") as {
    resolveExePath(options: object): string;
    getAPIProcessArgs(options: object, isAsync: boolean): string[];
  };
  return { command: resolveExePath({}), args: getAPIProcessArgs({}, true) };
}
