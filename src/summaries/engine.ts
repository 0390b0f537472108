// Works out what functions do, each at most once, and notes which files' bodies every answer rests on.
// Calls may nest to any depth and go round in circles, and an answer never depends on who asked first.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { oncePerProgram } from "../types/checking";

/** One question that can be asked of a function, or of a part of one. */
export interface Question<Node extends ts.Node, Given, Summary> {
  summarize(context: ProgramContext, node: Node, given: Given): Summary;
  /** Tells apart the questions that are asked of one node. */
  keyOf?(given: Given): string;
  /** The answer for a function that is met again while it is being read. */
  assumed: Summary;
  /** The one answer for functions that call each other in a circle. */
  merge(summaries: Summary[]): Summary;
}

interface Task<Summary = unknown> {
  question: { merge(summaries: Summary[]): Summary };
  summarize(): Summary;
  forget(): void;
  summary: Summary;
  read: Set<string>;
  /** Its index in `unsettled`, and the lowest index there that it leads to. Both are `Infinity` once it is settled. */
  index: number;
  lowest: number;
}

/** Past this depth the call stack is given up, and the tasks that were on it are run again, innermost first. */
const MAX_DEPTH = 40;
const TOO_DEEP = new Error("A summary is put off.");

// These are empty between questions, so they hold on to no program.
/** The tasks that have begun and not ended, outermost first. */
const running: Task[] = [];
/** Those, and the ones that have ended in a circle that is not yet closed: Tarjan's stack. */
const unsettled: Task[] = [];
let depth = 0;
let readForFile: Set<string> | undefined;

/** Notes that the answer that is being worked out depends on the bodies in a file. */
export function noteRead(fileName: string): void {
  (running.at(-1)?.read ?? readForFile)?.add(fileName);
}

/** Gives what `work` does, and the files whose bodies it depended on. */
export function recordReads<Result>(work: () => Result): { result: Result; read: Set<string> } {
  const read = (readForFile = new Set());
  try {
    return { result: work(), read };
  } finally {
    readForFile = undefined;
  }
}

function settle(head: Task): void {
  const circle = unsettled.splice(head.index);
  const read = circle.length > 1 ? new Set(circle.flatMap((task) => [...task.read])) : head.read;
  const isCircle = head.lowest === head.index;
  for (const question of new Set(isCircle ? circle.map((task) => task.question) : [])) {
    const members = circle.filter((task) => task.question === question);
    const summary = question.merge(members.map((task) => task.summary));
    for (const task of members) task.summary = summary;
  }
  for (const task of circle) Object.assign(task, { read, index: Infinity, lowest: Infinity });
}

function run(task: Task): void {
  if (++depth > MAX_DEPTH) throw TOO_DEEP;
  task.summary = task.summarize();
  depth--;
  running.pop();
  if (task.lowest >= task.index) settle(task);
}

function runAll(): void {
  for (let task = running.at(-1); task; task = running.at(-1))
    try {
      run(task);
    } catch (error) {
      depth = 0;
      if (error === TOO_DEEP) continue;
      // A question that was cancelled, or that waits for the checker, has no answer yet.
      running.length = 0;
      for (const it of unsettled.splice(0)) it.forget();
      throw error;
    }
}

function begin(task: Task): void {
  task.index = unsettled.push(task) - 1;
  if (running.push(task) > 1) run(task);
  else runAll();
}

/** Gives the function that answers `question`. */
export function summary<Node extends ts.Node, Summary, Given = void>(
  question: Question<Node, Given, Summary>,
): (context: ProgramContext, node: Node, given: Given) => Summary {
  const tasksIn = oncePerProgram((): Map<Node, Map<string, Task<Summary>>> => new Map());
  return (context, node, given) => {
    const key = question.keyOf?.(given) ?? "";
    const tasks = tasksIn(context).get(node) ?? new Map<string, Task<Summary>>();
    let task = tasks.get(key);
    if (!task) {
      task = {
        question,
        summarize: () => question.summarize(context, node, given),
        forget: () => tasks.delete(key),
        summary: question.assumed,
        read: new Set(),
        index: Infinity,
        lowest: Infinity,
      };
      tasksIn(context).set(node, tasks.set(key, task));
      begin(task);
    }
    const asker = running.at(-1);
    if (asker) asker.lowest = Math.min(asker.lowest, task.index, task.lowest);
    for (const fileName of task.read) noteRead(fileName);
    return task.summary;
  };
}
