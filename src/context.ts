// What is known of one program, and how long each cache lives.
import type ts from "typescript";
import type { Options } from "./options/options";
import { hintsOf, mayNameDisposer, mayNameMustUse } from "./syntax/hints";
import { keepsStructure } from "./syntax/internals";
import { append, createMemory, recall, takeSlot, type Answers, type Memory } from "./syntax/memo";
import { LIFETIME_TAGS } from "./syntax/tag-names";
import type { TypeScript } from "./syntax/typescript";
import { checkerOf, type Checking, type Shortcuts } from "./types/checking";

/**
 * What follows from the options, the list of files and their text: which presets are on, and what marks each declaration.
 * It holds no type, symbol or program, so an editor can keep it while keystrokes make new programs.
 */
export interface MarkIndex {
  options: Options;
  files: readonly ts.SourceFile[];
  memory: Memory;
  /** By a file's name, where the answers about its nodes are. */
  answered: Map<string, { answers: Map<ts.Node, unknown>; node: ts.Node }[]>;
}

function createMarkIndex({ program, options }: Project): MarkIndex {
  return { options, files: program.getSourceFiles(), memory: createMemory(), answered: new Map() };
}

/** The finishers that a `@mustConsume` names, and the tags of lifetimes, count for the whole program. */
function holdsSameMarks(ts: TypeScript, before: ts.SourceFile, after: ts.SourceFile): boolean {
  const hints = hintsOf(ts, after);
  return (
    before.fileName === after.fileName &&
    hints.join() === hintsOf(ts, before).join() &&
    !hints.some((it) => it === "mustConsume" || LIFETIME_TAGS.includes(it)) &&
    mayNameMustUse(ts, before) === mayNameMustUse(ts, after) &&
    mayNameDisposer(ts, before) === mayNameDisposer(ts, after)
  );
}

/** The files that are not at the same place in `earlier`. */
export function filesChangedSince(earlier: MarkIndex | undefined, program: ts.Program): ts.SourceFile[] {
  const before = earlier?.files ?? [];
  return program.getSourceFiles().filter((file, index) => file !== before[index]);
}

/** The mark index of a program that was made from the one that had `earlier`. That one must not be analysed again. */
export function markIndexAfter(
  earlier: MarkIndex | undefined,
  project: Project,
  changed: readonly ts.SourceFile[],
): MarkIndex {
  const { ts, program, options } = project;
  const files = program.getSourceFiles();
  if (earlier?.options !== options || earlier.files.length !== files.length || !keepsStructure(ts, program))
    return createMarkIndex(project);
  for (const after of changed) {
    const before = earlier.files[files.indexOf(after)];
    if (!before || !holdsSameMarks(ts, before, after)) return createMarkIndex(project);
    // An edited file shares nodes with its earlier self, though their places and comments have changed.
    for (const { answers, node } of earlier.answered.get(after.fileName) ?? []) answers.delete(node);
    earlier.answered.delete(after.fileName);
  }
  earlier.files = files;
  return earlier;
}

/** Remembers a fact that follows from the mark index alone. */
export function oncePerMarkIndex<Fact extends object | boolean>(
  compute: (context: ProgramContext) => Fact,
): (context: ProgramContext) => Fact {
  const slot = takeSlot();
  return (context) => (context.markIndex.memory[slot] ??= compute(context)) as Fact; // Only this fills the slot.
}

/** Remembers what follows from the mark index and a name. */
export function perName<Value>(
  compute: (context: ProgramContext, name: string) => Value | undefined,
): (context: ProgramContext, name: string) => Value | undefined {
  const answersIn = oncePerMarkIndex((): Answers<string, Value> => new Map());
  return (context, name) => recall(answersIn(context), compute, context, name);
}

/** Remembers what follows from the mark index and the text of a node's own file. `compute` must ask for no type. */
export function perNode<Node extends ts.Node, Value>(
  compute: (context: ProgramContext, node: Node) => Value | undefined,
): (context: ProgramContext, node: Node) => Value | undefined {
  const answersIn = oncePerMarkIndex((): Answers<Node, Value> => new Map());
  const answer = (context: ProgramContext, node: Node): Value | undefined => {
    append(context.markIndex.answered, node.getSourceFile().fileName, { answers: answersIn(context), node });
    return compute(context, node);
  };
  return (context, node) => recall(answersIn(context), answer, context, node);
}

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
  markIndex?: MarkIndex;
}

/** What every question about a program is given. */
export interface ProgramContext extends Project, Checking {
  markIndex: MarkIndex;
}

/** Spreading would give each of an editor's programs an object of another shape to V8, and slow every function that reads one. */
export function createProgramContext(project: Project): ProgramContext {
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
    markIndex: project.markIndex ?? createMarkIndex(project),
  };
}
