// The plugin for Rollup and Rolldown, on which the one for Vite is built.
import { existsSync, readFileSync } from "node:fs";
import { GUARD_CANDIDATE } from "../../syntax/tag-names";
import type { SourceMap } from "../transpile/lowered";
import type { ToolOptions } from "../transpile/tool-options";
import { countGuards } from "../transpile/transform";
import { UserError } from "../failures/user-error";
import { BUILT_DEPENDENCY, lowerModule, NAME, SOURCE_ID } from "./modules";

interface Context {
  /** Only Vite has one. */
  environment?: { config: { command: string; build: { sourcemap: unknown } } };
  warn(message: string): void;
  addWatchFile(path: string): void;
}

export interface RollupPlugin {
  name: string;
  options(config: { plugins?: unknown }): Promise<void>;
  transform: {
    order: "pre";
    filter: object;
    handler(this: Context, code: string, id: string): { code: string; map: SourceMap | null } | undefined;
  };
}

/** A list of plugins may hold lists and promises. */
async function hasCompilerPlugin(plugins: unknown): Promise<boolean> {
  const found: unknown = await plugins;
  if (Array.isArray(found)) return (await Promise.all(found.map(hasCompilerPlugin))).includes(true);
  return typeof found === "object" && found !== null && "name" in found && found.name === "typescript";
}

/** `@rollup/plugin-typescript` reads files itself, and drops some comments before any other plugin sees them. */
function wasCompiledOnLoad(code: string, id: string, given: ToolOptions): boolean {
  const source = /\.[cm]?tsx?$/.test(id) && !id.startsWith("\0") && existsSync(id) ? readFileSync(id, "utf8") : code;
  if (source === code) return false;
  if (countGuards(code, id, given, "js") >= countGuards(source, id, given)) return true;
  throw new UserError(
    `${id}: @rollup/plugin-typescript compiled this file first, and a guard did not come through. ` +
      "Put each tag on a line of its own and keep comments, or write the guard as a label or a call. [guard-misplaced]",
  );
}

export function createRollupPlugin(given: ToolOptions): RollupPlugin {
  // Rolldown tests these in native code, and then calls into JavaScript for few files.
  const filter: { id: object; code?: RegExp } = {
    id: { include: SOURCE_ID, exclude: BUILT_DEPENDENCY },
    code: new RegExp(GUARD_CANDIDATE),
  };
  let mayBeCompiled = false;
  return {
    name: NAME,
    async options({ plugins }) {
      mayBeCompiled ||= await hasCompilerPlugin(plugins);
      // A file that has lost all its guards must reach us too.
      if (mayBeCompiled) delete filter.code;
    },
    transform: {
      // Otherwise an earlier plugin could strip the tags.
      order: "pre",
      filter,
      handler(code, id) {
        const lowered = lowerModule(code, id, given, {
          warn: (message) => this.warn(message),
          watch: (config) => this.addWatchFile(config),
          // What such a plugin hands on is JavaScript, and must get no types back.
          language: mayBeCompiled && wasCompiledOnLoad(code, id, given) ? "js" : undefined,
        });
        const { command, build } = this.environment?.config ?? {};
        return lowered && { code: lowered.code, map: command === "build" && !build?.sourcemap ? null : lowered.map };
      },
    },
  };
}
