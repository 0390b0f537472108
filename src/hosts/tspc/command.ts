// `loose-ends build` on TypeScript 5.9 and 6: the compiler's own command, with the plugin, and no ts-patch.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import type ts from "typescript";
import { findEntry } from "../../options/options";
import { withCommandLine, type RunCommandLine } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { locateCompiler } from "../installed/compiler";
import { refuseOtherTransformers } from "../config/other-transformers";
import { createNamingOverflow } from "../failures/overflow";
import { UserError } from "../failures/user-error";
import { PACKAGE_ROOT } from "../installed/version";

type ProgramTransformer = (
  program: ts.Program,
  host: undefined,
  entry: unknown,
  extras: { ts: TypeScript },
) => ts.Program;

/** The compiler ends the process itself, with its own status. */
export function buildInProcess(folder: string, args: string[]): void {
  const path = locateCompiler(folder);
  const source = withCommandLine(readFileSync(path, "utf8"));
  if (source === undefined)
    throw new UserError(
      `${path} is not a TypeScript 5.9 or 6 as it was published. Install it again, or build with tspc.`,
    );
  const module = { exports: {} };
  const commands: RunCommandLine[] = [];
  const ready = (run: RunCommandLine): number => commands.push(run);
  const load = compileFunction(source, ["module", "exports", "require", "__filename", "__dirname", "ready$"], {
    filename: path,
  });
  Reflect.apply(load, undefined, [module, module.exports, createRequire(path), path, dirname(path), ready]);
  // The very module that a compiler which ts-patch has patched would load, so that no program is joined twice.
  const plugin = createRequire(__filename)(join(PACKAGE_ROOT, "dist", "index.js")) as ProgramTransformer;
  commands[0]?.((create, ts) => {
    const program = createNamingOverflow(ts, create);
    const { plugins, configFilePath } = program.getCompilerOptions();
    refuseOtherTransformers(plugins, typeof configFilePath === "string" ? configFilePath : "The project");
    return plugin(program, undefined, findEntry(plugins) ?? {}, { ts });
  }, args);
}
