import type ts from "typescript";
import type { Options } from "../options/options";
import { createMemory } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { checkerOf, type Checking, type Shortcuts } from "../types/checking";
import { createLayout, type Layout } from "./layout";

/** What a host tells the core about the program that it checks. */
export interface Project {
  ts: TypeScript;
  program: ts.Program;
  options: Options;
  shortcuts: Shortcuts;
  /** The file that a `path` in the options names, spelt as the program spells file names. */
  resolvePath: (path: string) => string;
  /** The name in the `package.json` nearest to a file. */
  packageNameOf: (fileName: string) => string | undefined;
  /** A program that has this source file of a referenced project. */
  projectWith: (fileName: string) => Project | undefined;
  /** What is known already, where the host has kept that. */
  layout?: Layout;
}

/** What a question about marks is given. */
export interface Marks extends Project, Checking {
  layout: Layout;
  /** The files in which a function's body has been read, for the file that is being checked. */
  bodiesRead: Set<string>;
}

/** Spreading would give each of an editor's programs an object of another shape to V8, and slow every function that reads one. */
export function createMarks(project: Project): Marks {
  const { ts, program } = project;
  const { checker, rehearse } = checkerOf(program);
  return {
    ts,
    program,
    checker,
    memory: createMemory(),
    rehearse,
    options: project.options,
    shortcuts: project.shortcuts,
    resolvePath: project.resolvePath,
    packageNameOf: project.packageNameOf,
    projectWith: project.projectWith,
    layout: project.layout ?? createLayout(project),
    bodiesRead: new Set(),
  };
}
