// What a command needs of a compiler, whichever one it is.
import type ts from "typescript";
import type { Project } from "../../context";
import type { Options } from "../../options/options";
import type { Coverage } from "../failures/unreadable";

export interface Opening {
  options: Options;
  /** The tsconfig from whose folder the paths in `options` start. */
  optionsPath: string;
  /** Text to read in place of a file's own. A name that is not on disk is added to the program. */
  texts: ReadonlyMap<string, string>;
  /** Where to read the packages that the compiler would not find by itself. */
  paths?: Record<string, string[]>;
  onRead?: (fileName: string) => void;
}

/** A program whose guards are typed where they run, and which reads the projects that it references from their source. */
export interface Opened {
  project: Project;
  /** The files whose guards could not be typed, each with its cause. */
  failures: ReadonlyMap<ts.SourceFile, unknown>;
  /** The codes of the compiler's own errors in a file. */
  errorCodesIn(file: ts.SourceFile): number[];
  /** The files that the program asked for and did not get. `unresolved` are the imports that gave no module. */
  leftOut(unresolved: ts.StringLiteralLike[]): string[];
  close(): void;
}

export interface Config {
  /** Where the tsconfig is, or would be for a project that is inferred. */
  path: string;
  /** The tsconfig and all that it extends. */
  configFiles: string[];
  fileNames: string[];
  coverage: Coverage;
  references: string[];
  entry: Record<string, unknown> | undefined;
  checksJs: boolean;
  hasNoLib: boolean;
  /** The Vue and Svelte files that `include` covers. */
  components(): string[];
  open(opening: Opening): Opened;
}

export interface Backend {
  /** With `infers`, a project is inferred where there is no file at `path`: of `files`, or else of its folder. */
  readConfig(path: string, infers: boolean, files?: string[]): Config;
}
