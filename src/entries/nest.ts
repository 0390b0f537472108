import type ts from "typescript";
import { createNestTransformer } from "../hosts/nest/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** A plugin for `nest-cli.json`. */
export function before(options: ToolOptions = {}, program?: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  return createNestTransformer(options, program);
}

export { ReadonlyVisitor } from "../hosts/nest/swc";
