// What typescript-eslint has already built for the file that is being linted.
import { createRequire } from "node:module";
import type { SourceCode } from "eslint";
import type ts from "typescript";
import type { TypeScript } from "../../syntax/typescript";

interface ParserServices {
  program?: ts.Program | null;
  esTreeNodeToTSNodeMap?: { get(node: object): ts.SourceFile | undefined };
}

export interface Typed {
  program: ts.Program;
  file: ts.SourceFile;
}

export function typedFileOf(source: SourceCode): Typed | undefined {
  // ESLint leaves the services untyped, as each parser has its own.
  const { program, esTreeNodeToTSNodeMap } = (source.parserServices ?? {}) as ParserServices;
  const file = esTreeNodeToTSNodeMap?.get(source.ast);
  return program && file ? { program, file } : undefined;
}

/** The very compiler that parsed `file`. A workspace may hold several, and syntax kinds differ between them. */
export function compilerOf(file: ts.SourceFile): TypeScript | undefined {
  return (
    Object.entries(createRequire(__filename).cache)
      .filter(([path]) => /[\\/]lib[\\/]typescript\.js$/.test(path))
      // That file is the compiler's API, unless it lacks the function that is tested for next.
      .map(([, loaded]) => loaded?.exports as TypeScript | undefined)
      .find(
        (ts) =>
          typeof ts?.createSourceFile === "function" &&
          ts.createSourceFile("empty.ts", "", ts.ScriptTarget.Latest).constructor === file.constructor,
      )
  );
}
