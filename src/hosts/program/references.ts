import type ts from "typescript";
import type { Project } from "../../context";
import { referencesIn } from "../../specs/origins";
import { readReferencesFromSource } from "../../syntax/internals";
import { memoize } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { createNamingOverflow } from "../failures/overflow";

/** A build sees a referenced project through its declarations. Its source is read only when a function's body is asked for. */
export function createSourceFinder(outer: Omit<Project, "projectWith">): Project["projectWith"] {
  const { ts, program } = outer;
  const projectOf = memoize(({ commandLine }: ts.ResolvedProjectReference): Project => ({
    ...outer,
    program: createSourceProgram(ts, commandLine),
    projectWith: () => undefined,
  }));
  return (fileName) => {
    const reference = referencesIn(program).find(({ commandLine }) => commandLine.fileNames.includes(fileName));
    return reference && projectOf(reference);
  };
}

/** A program that reads the projects that it references from their source, so that those need no build. */
export function createSourceProgram(
  ts: TypeScript,
  { fileNames, options, projectReferences }: ts.ParsedCommandLine,
  read?: (fileName: string, parse: (text?: string) => ts.SourceFile | undefined) => ts.SourceFile | undefined,
): ts.Program {
  const host = readReferencesFromSource(ts.createCompilerHost(options));
  const { getSourceFile } = host;
  // As in `tsc`: module resolution asks about the same paths again and again.
  const [isFile, isFolder] = [memoize(ts.sys.fileExists), memoize(ts.sys.directoryExists)];
  // A root may be a text of ours that is not on disk.
  const roots = new Set(read ? fileNames : []);
  host.fileExists = (name) => roots.has(name) || !!isFile(name);
  host.directoryExists = (name) => !!isFolder(name);
  // Links in comments matter only to the compiler's search for unused names, and libraries are full of them.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  if (read)
    host.getSourceFile = (name, version, ...rest) =>
      read(name, (text) =>
        text === undefined ? getSourceFile(name, version, ...rest) : ts.createSourceFile(name, text, version),
      );
  // With no plugins, a compiler that ts-patch has patched runs none.
  return createNamingOverflow(ts, () =>
    ts.createProgram({ rootNames: fileNames, options: { ...options, plugins: [] }, projectReferences, host }),
  );
}
