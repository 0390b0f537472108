// What `transform.ts` loads for the first text that may hold a guard. The build makes one file of it.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { configPathOf, signatureOfBaselines } from "../config/baseline";
import { baselinePathFor } from "../config/baseline-file";
import { namingOverflow } from "../failures/overflow";
import { packageVersion } from "../installed/version";
import { COMPONENT, scriptBlocksOf } from "../source/components";
import { warnOnStderr } from "./checked";
import { lowerComponent, parseBlock } from "./lower-component";
import { lowerText, parse, type Language } from "./lower-text";
import type { Lowered } from "./lowered";
import { settingsFor } from "./settings";
import type { TextHost } from "./text-host";
import type { ToolOptions } from "./tool-options";

export { optionsFrom } from "./settings";

/** The places between a file and its tsconfig where a nearer one could appear. */
function nearerConfigs(fileName: string, configFiles: string[]): string[] {
  const folder = dirname(fileName);
  const path = join(folder, "tsconfig.json");
  return folder === fileName || configFiles.includes(path) ? [] : [path, ...nearerConfigs(folder, configFiles)];
}

export function lower(
  text: string,
  fileName: string,
  given: ToolOptions | undefined,
  host: TextHost,
): Lowered | undefined {
  const { warn = warnOnStderr, watch, watchMissing, language } = host;
  const settings = settingsFor(fileName, given);
  for (const path of settings.configFiles) watch?.(path);
  const baseline = baselinePathFor(fileName, configPathOf(settings.compilerOptions));
  (existsSync(baseline) ? watch : watchMissing)?.(baseline);
  if (watchMissing && given?.tsconfig === undefined)
    for (const path of nearerConfigs(resolve(fileName), settings.configFiles)) watchMissing(path);
  return namingOverflow(
    () => fileName,
    () =>
      COMPONENT.test(fileName) && !language
        ? lowerComponent(settings, fileName, text, warn)
        : lowerText(settings, fileName, text, warn, language),
  );
}

export function count(text: string, fileName: string, given: ToolOptions, language: Language | undefined): number {
  const { ts } = settingsFor(fileName, given);
  const scripts =
    COMPONENT.test(fileName) && !language
      ? scriptBlocksOf(text, fileName).map((block) => parseBlock(ts, fileName, text, block))
      : [parse(ts, fileName, text, language)];
  return scripts.reduce((sum, { guards }) => sum + guards.written.length, 0);
}

export function describeSettings(fileName: string, given: ToolOptions): string {
  const { ts, options, compilerOptions } = settingsFor(fileName, given);
  const baseline = signatureOfBaselines([baselinePathFor(fileName, configPathOf(compilerOptions))]);
  return JSON.stringify([packageVersion(), ts.version, options, compilerOptions, baseline]);
}
