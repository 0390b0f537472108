import type ts from "typescript";
import { joinProgram } from "./hosts/tspc/program";
import { createSourceTransformer, type SourceExtras } from "./hosts/tspc/source";
import type { TypeScript } from "./syntax/typescript";

type AsProgramTransformer = [
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: unknown,
  extras: { ts: TypeScript },
];
type AsSourceTransformer = [program: ts.Program, entry: unknown, extras: SourceExtras];

/** The one entry that ts-patch loads. Its callers are told apart by how many arguments they give. */
function looseEnds(
  ...given: AsProgramTransformer | AsSourceTransformer
): ts.Program | ts.TransformerFactory<ts.SourceFile> {
  return given.length === 4 ? joinProgram(given[3].ts, given[0], given[2]) : createSourceTransformer(...given);
}

export = looseEnds;
