import { readFileSync } from "node:fs";
import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { PLUGIN_NAME } from "../../options/options";
import { isRecord } from "../../options/shape";
import { mayHoldGuards } from "../../syntax/tag-names";
import { countGuards } from "../transpile/lower-text";
import { optionsFrom, settingsFor } from "../transpile/settings";
import type { ToolOptions } from "../transpile/tool-options";
import { transformText } from "../transpile/transform";
import { UserError } from "../user-error";

const SOURCE = /\.[cm]?[jt]sx?$/;
const SOURCE_WITH_QUERY = /\.[cm]?[jt]sx?(?:\?.*)?$/;
/** A dependency's JavaScript is built already, and its labels and comments are not ours to judge. */
const BUILT_DEPENDENCY = /[\\/]node_modules[\\/].*\.[cm]?jsx?(?:\?.*)?$/;

function createPlugin(given: ToolOptions = {}): UnpluginOptions {
  // A wrong option fails at once, and not at the first file with a guard.
  optionsFrom(undefined, given);
  let isCompiledOnLoad = false;

  /** `@rollup/plugin-typescript` reads files itself, and drops some comments before any other plugin sees them. */
  function refuseLostGuards(fileName: string, code: string): void {
    const source = /\.[cm]?tsx?$/.test(fileName) && !fileName.startsWith("\0") ? readFileSync(fileName, "utf8") : "";
    if (!mayHoldGuards(source)) return;
    const { ts } = settingsFor(fileName, given);
    if (countGuards(ts, fileName, code) === countGuards(ts, fileName, source)) return;
    throw new UserError(
      `${fileName}: @rollup/plugin-typescript compiled this file first, and a guard did not come through. ` +
        "Put each tag on a line of its own and keep comments, or write the guard as a label or a call. [guard-misplaced]",
    );
  }

  const transform = {
    // Rollup has no `enforce`, and would otherwise let an earlier plugin strip the tags.
    order: "pre",
    filter: { id: { include: SOURCE_WITH_QUERY, exclude: BUILT_DEPENDENCY } },
    handler(code, id) {
      const path = id.replace(/\?.*/, "");
      // A script block of a component has its language in the query: `App.vue?lang.ts`.
      const fileName = SOURCE.test(path) ? path : id;
      if (isCompiledOnLoad) refuseLostGuards(fileName, code);
      // What such a plugin hands on is JavaScript, and must get no types back.
      return transformText(code, isCompiledOnLoad ? `${fileName}.js` : fileName, given, {
        warn: (message) => this.warn(message),
        watch: (config) => this.addWatchFile(config),
      });
    },
  } satisfies UnpluginOptions["transform"] & { order: "pre" };

  const noteCompilerPlugin = ({ plugins }: { plugins: readonly { name: string }[] }): void => {
    isCompiledOnLoad = plugins.some(({ name }) => name === "typescript");
  };
  return {
    name: PLUGIN_NAME,
    enforce: "pre",
    transform,
    vite: {
      // Vite builds workers, and Vitest runs inline projects, without the plugins of the main config.
      config(config) {
        const { projects } = "test" in config && isRecord(config.test) ? config.test : {};
        for (const project of Array.isArray(projects) ? projects.filter(isRecord) : [])
          if (project.extends !== true) project.plugins = [bundlers.vite(given), project.plugins];
        return { worker: { plugins: () => [bundlers.vite(given)] } };
      },
    },
    rollup: { buildStart: noteCompilerPlugin },
    esbuild: { onLoadFilter: SOURCE },
  };
}

export const bundlers: UnpluginInstance<ToolOptions | undefined, false> = createUnplugin(createPlugin);
