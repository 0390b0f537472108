// A native program as the rules see it: the trees of the source, and a checker that knows where guards run.
import { dirname } from "node:path";
import type ts from "typescript";
import type { Project } from "../../context";
import { sourceOffsetOf } from "../../guards/output/offsets";
import { lazy, memoize } from "../../syntax/memo";
import { asNativeNode, asNode } from "../../syntax/native";
import type { TypeScript } from "../../syntax/typescript";
import { walk } from "../../syntax/walk";
import { createNativeChecker, type Twins } from "../../types/native/checker";
import type { Opening } from "../backend/backend";
import { pathsFrom } from "../program/project";
import { readText } from "../source/files";
import type { NativeConfig } from "./config";
import { isDeclarationName, type Programs, type Replaced } from "./programs";

/** Pairs the nodes that were copied to the typed text with those of the source, by their offsets. */
function pairNodes(ts: TypeScript, { file, text }: Replaced, typed: ts.Node): Map<ts.Node, ts.Node> {
  const written = new Map<string, ts.Node>();
  walk(ts, file, (node) => !!written.set(`${node.getStart()} ${node.end} ${node.kind}`, node));
  const twins = new Map<ts.Node, ts.Node>([[typed, file]]);
  walk(ts, typed, (node) => {
    const [first, last] = [sourceOffsetOf(text, node.getStart()), sourceOffsetOf(text, node.end - 1)];
    const twin = first.isCopy && last.isCopy && written.get(`${first.offset} ${last.offset + 1} ${node.kind}`);
    if (twin) twins.set(node, twin);
    return true;
  });
  return twins;
}

function createTwins({ native, typed, typedTexts }: Programs): Twins {
  const pairsIn = memoize((fileName: string) => {
    const [replaced, tree] = [typedTexts.get(fileName), typed.getSourceFile(fileName)];
    const toWritten = replaced && tree && pairNodes(native.ts, replaced, asNode(tree));
    return toWritten && { toWritten, toChecked: new Map([...toWritten].map(([node, twin]) => [twin, node])) };
  });
  const pairsOf = (node: ts.Node): ReturnType<typeof pairsIn> => {
    const fileName = typedTexts.size > 0 ? node.getSourceFile().fileName : "";
    return typedTexts.has(fileName) ? pairsIn(fileName) : undefined;
  };
  return {
    checked: (node) => asNativeNode(pairsOf(node)?.toChecked.get(node) ?? node),
    written: (node) => pairsOf(asNode(node))?.toWritten.get(asNode(node)) ?? asNode(node),
  };
}

/** What a scan for marks reads of a library's file. Its tree is fetched only if a question leads there. */
function outlineOf(fileName: string, texts: ReadonlyMap<string, string>): object {
  const text = lazy(() => texts.get(fileName) ?? readText(fileName));
  const outline = {
    fileName,
    isDeclarationFile: isDeclarationName(fileName),
    get text() {
      return text();
    },
    getSourceFile: (): object => outline,
  };
  return outline;
}

function asProgram(programs: Programs, references: NativeConfig[], texts: ReadonlyMap<string, string>): ts.Program {
  const { native, plain, typed, options, metadata, sources } = programs;
  const files = [...metadata.keys()].map((name) => sources.get(name) ?? outlineOf(name, texts));
  const resolved = references.map(({ parsed }) => ({ commandLine: parsed }));
  const program = {
    getCompilerOptions: () => options,
    getRootFileNames: lazy(() => plain.getRootFileNames()),
    getSourceFiles: () => files,
    getSourceFile: (name: string) => sources.get(name) ?? (metadata.has(name) ? typed.getSourceFile(name) : undefined),
    getResolvedProjectReferences: () => resolved,
    isSourceFileDefaultLibrary: ({ fileName }: ts.SourceFile) => !!metadata.get(fileName)?.isDefaultLibrary,
    isSourceFileFromExternalLibrary: ({ fileName }: ts.SourceFile) => !!metadata.get(fileName)?.isFromExternalLibrary,
    getTypeChecker: lazy(() => createNativeChecker(native, native.api, typed.getProject(), createTwins(programs))),
  };
  // These are all that the rules ask of a program. Their tests run on it.
  return program as unknown as ts.Program;
}

export function createNativeProject(
  programs: Programs,
  references: NativeConfig[],
  { options, optionsPath, texts }: Opening,
): Project {
  return {
    ts: programs.native.ts,
    program: asProgram(programs, references, texts),
    options,
    // The checker that answers questions has checked nothing.
    shortcuts: "names",
    ...pathsFrom(dirname(optionsPath)),
    projectWith: () => undefined,
  };
}
