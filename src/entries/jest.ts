import type ts from "typescript";
import { packageVersion } from "../hosts/installed/version";
import { createCheckedTransformer } from "../hosts/transpile/checked";
import { optionsFrom, settingsFor } from "../hosts/transpile/settings";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { findEntry, PLUGIN_NAME } from "../options/options";
import type { TypeScript } from "../syntax/typescript";

interface TsJestCompiler {
  configSet: { compilerModule: TypeScript; parsedTsConfig: { options: ts.CompilerOptions } };
}

/** With `version`, a part of ts-jest's cache key. */
export const name = PLUGIN_NAME;
export const version = packageVersion();

/** An AST transformer for ts-jest. */
export function factory({ configSet }: TsJestCompiler, given: ToolOptions = {}): ts.TransformerFactory<ts.SourceFile> {
  const { plugins, configFilePath } = configSet.parsedTsConfig.options;
  const entry = given.tsconfig === undefined ? findEntry(plugins) : undefined;
  return createCheckedTransformer(configSet.compilerModule, (fileName) =>
    entry ? optionsFrom(entry, given, configFilePath) : settingsFor(fileName, given, configSet.compilerModule).options,
  );
}
