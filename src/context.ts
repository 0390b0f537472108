// What is known of one program, and how long each cache lives.
import type ts from "typescript";
import type { Options } from "./options/options";
import { hintsOf, mayNameDisposer, mayNameMustUse } from "./syntax/hints";
import { keepsStructure } from "./syntax/internals";
import { append, createMemory, recall, takeSlot, type Answers, type Memory } from "./syntax/memo";
import type { TypeScript } from "./syntax/typescript";
import { checkerOf, type Checking, type Shortcuts } from "./types/checking";

/** What is known of a layout. It holds no type, symbol or program. */
export interface Layout {
  options: Options;
  files: readonly ts.SourceFile[];
  memory: Memory;
  /** By a file's name, where the answers about its nodes are. */
  answered: Map<string, { answers: Map<ts.Node, unknown>; node: ts.Node }[]>;
}

export function createLayout({ program, options }: Project): Layout {
  return { options, files: program.getSourceFiles(), memory: createMemory(), answered: new Map() };
}

/** The finishers that a `@mustConsume` names count for the whole program. */
function holdsSameMarks(ts: TypeScript, before: ts.SourceFile, after: ts.SourceFile): boolean {
  const hints = hintsOf(ts, after);
  return (
    before.fileName === after.fileName &&
    hints.join() === hintsOf(ts, before).join() &&
    !hints.includes("mustConsume") &&
    mayNameMustUse(ts, before) === mayNameMustUse(ts, after) &&
    mayNameDisposer(ts, before) === mayNameDisposer(ts, after)
  );
}

/** The files that are not at the same place in `earlier`. */
export function filesChangedSince(earlier: Layout | undefined, program: ts.Program): ts.SourceFile[] {
  const before = earlier?.files ?? [];
  return program.getSourceFiles().filter((file, index) => file !== before[index]);
}

/** The layout of a program that was made from the one that had `earlier`. That one must not be analysed again. */
export function layoutAfter(earlier: Layout | undefined, project: Project, changed: readonly ts.SourceFile[]): Layout {
  const { ts, program, options } = project;
  const files = program.getSourceFiles();
  if (earlier?.options !== options || earlier.files.length !== files.length || !keepsStructure(ts, program))
    return createLayout(project);
  for (const after of changed) {
    const before = earlier.files[files.indexOf(after)];
    if (!before || !holdsSameMarks(ts, before, after)) return createLayout(project);
    // An edited file shares nodes with its earlier self, though their places and comments have changed.
    for (const { answers, node } of earlier.answered.get(after.fileName) ?? []) answers.delete(node);
    earlier.answered.delete(after.fileName);
  }
  earlier.files = files;
  return earlier;
}

/** Remembers a fact that follows from the layout alone. */
export function oncePerLayout<Fact extends object | boolean>(compute: (marks: Marks) => Fact): (marks: Marks) => Fact {
  const slot = takeSlot();
  return (marks) => (marks.layout.memory[slot] ??= compute(marks)) as Fact; // Only this fills the slot.
}

/** Remembers what follows from the layout and a name. */
export function perName<Value>(
  compute: (marks: Marks, name: string) => Value | undefined,
): (marks: Marks, name: string) => Value | undefined {
  const answersIn = oncePerLayout((): Answers<string, Value> => new Map());
  return (marks, name) => recall(answersIn(marks), compute, marks, name);
}

/** Remembers what follows from the layout and the text of a node's own file. `compute` must ask for no type. */
export function perNode<Node extends ts.Node, Value>(
  compute: (marks: Marks, node: Node) => Value | undefined,
): (marks: Marks, node: Node) => Value | undefined {
  const answersIn = oncePerLayout((): Answers<Node, Value> => new Map());
  const answer = (marks: Marks, node: Node): Value | undefined => {
    append(marks.layout.answered, node.getSourceFile().fileName, { answers: answersIn(marks), node });
    return compute(marks, node);
  };
  return (marks, node) => recall(answersIn(marks), answer, marks, node);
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
