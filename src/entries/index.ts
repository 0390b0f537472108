import type ts from "typescript";
import { createEditorPlugin } from "../hosts/editor/plugin";
import { joinProgram } from "../hosts/tspc/program";
import { createSourceTransformer, type SourceExtras } from "../hosts/tspc/source";
import { UserError } from "../hosts/failures/user-error";
import type { TypeScript } from "../syntax/typescript";

type AsEditorPlugin = [modules: { typescript: TypeScript }];
type AsSourceTransformer = [program: ts.Program, entry: unknown, extras: SourceExtras];
type AsProgramTransformer = [
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: unknown,
  extras: { ts: TypeScript },
];

/** The one entry that tsserver and ts-patch load. Its callers are told apart by how many arguments they give. */
function looseEnds(
  ...given: AsEditorPlugin | AsSourceTransformer | AsProgramTransformer
): ts.server.PluginModule | ts.TransformerFactory<ts.SourceFile> | ts.Program {
  if (given.length === 4) return joinProgram(given[3].ts, given[0], given[2]);
  if (given.length === 3) return createSourceTransformer(...given);
  if ("typescript" in given[0]) return createEditorPlugin(given[0].typescript);
  throw new UserError(
    'loose-ends: remove "type" from the plugin entry, and set "transformProgram": true. [bad-option]',
  );
}

export = looseEnds;
