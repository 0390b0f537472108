// Each Vitest project has a Vite server of its own, with none of the root config's plugins.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isRecord } from "../../options/shape";
import { countGuards } from "../transpile/transform";
import { UserError } from "../failures/user-error";
import { isOurs, NAME } from "./modules";

export interface TestConfig {
  projects?: unknown;
  globalSetup?: string | string[];
}

interface Plugin {
  name: string;
  api?: { again?: () => Plugin };
}

interface Environment {
  pluginContainer: { getSortedPlugins(hook: "transform"): Plugin[] };
  moduleGraph: { fileToModulesMap: Map<string, unknown>; invalidateAll(): void };
}

export interface Project {
  name: string;
  config: { globalSetup: string[] };
  vite: { config: { plugins: readonly Plugin[] }; environments: Record<string, Environment> };
  vitest: { projects: Project[] };
}

const isOurPlugin = ({ name }: Plugin): boolean => name === NAME;

/** Adds the plugin to the projects that are written inline. The others do not exist before the root's global setup. */
export function reachProjects(test: TestConfig, createPlugin: () => Plugin): void {
  if (!Array.isArray(test.projects)) return;
  for (const project of test.projects.filter(isRecord))
    if (project.extends !== true) project.plugins = [createPlugin(), project.plugins];
  test.globalSetup = [join(__dirname, "vitest-setup.mjs"), test.globalSetup ?? []].flat();
}

function refuse({ name }: Project, what: string): never {
  throw new UserError(
    `loose-ends: ${what} in the Vitest project "${name}". Add looseEnds() to that project's own config.`,
  );
}

function joinEnvironment(project: Project, { pluginContainer, moduleGraph }: Environment, plugin: Plugin): void {
  if (pluginContainer.getSortedPlugins("transform").some(isOurPlugin)) return;
  // A project's own global setup runs before the root's.
  for (const file of project.config.globalSetup.length > 0 ? moduleGraph.fileToModulesMap.keys() : [])
    if (isOurs(file) && existsSync(file) && countGuards(readFileSync(file, "utf8"), file, {}) > 0)
      refuse(project, `the guards of ${file} were not compiled for the global setup`);
  // Vite has no way to add a plugin to a running server, but it keeps this list. The next line notices if it stops.
  pluginContainer.getSortedPlugins("transform").unshift(plugin);
  if (!pluginContainer.getSortedPlugins("transform").includes(plugin)) refuse(project, "guards cannot be compiled");
  moduleGraph.invalidateAll();
}

/** Gives the plugin of `root` to each project that still has none. */
export function joinProjects(root: Project): void {
  const createPlugin = root.vite.config.plugins.find(isOurPlugin)?.api?.again;
  if (!createPlugin) return;
  for (const project of root.vitest.projects)
    for (const environment of Object.values(project.vite.environments))
      joinEnvironment(project, environment, createPlugin());
}
