import type ts from "typescript";
import { createAnalyzer, type Analysis } from "../../analyze";
import { filesChangedSince, markIndexAfter, type MarkIndex } from "../../context";
import { findEntry } from "../../options/options";
import { failureIn } from "../../rules/internal-error";
import { memoize } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { settingsOfProgram, type ProgramSettings } from "../config/program-settings";
import { stampOf } from "../config/settings-file";
import { createProject, retypeProgram } from "../program/project";

/** What is asked of one program, which lasts until the next keystroke. */
export interface Session {
  program: ts.Program;
  settings: ProgramSettings;
  /** Of the files of the settings, when they were read. */
  stamp: string;
  analyze(file: ts.SourceFile): Analysis | undefined;
  /** The same, with every fix. */
  analyzeToFix(file: ts.SourceFile): Analysis | undefined;
}

function tokenOf(ts: TypeScript, host: ts.LanguageServiceHost): ts.CancellationToken {
  const isCancellationRequested = (): boolean => host.getCancellationToken?.().isCancellationRequested() ?? false;
  return {
    isCancellationRequested,
    throwIfCancellationRequested() {
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- the server knows a cancellation by this class
      if (isCancellationRequested()) throw new ts.OperationCanceledException();
    },
  };
}

/** Gives the session of each of a project's programs in turn. One with no entry in its tsconfig gets `fallback`, or none. */
export function createSessions(
  ts: TypeScript,
  host: ts.LanguageServiceHost,
  fallback: object | undefined,
): (program: ts.Program) => Session | undefined {
  const token = tokenOf(ts, host);
  const sessions = new WeakMap<ts.Program, Session>();
  const failures = new WeakMap<ts.SourceFile, unknown>();
  let markIndex: MarkIndex | undefined;

  function start(program: ts.Program, entry: object): Session {
    const settings = settingsOfProgram(program, entry);
    // The mark index is kept only for the very same options.
    const isSame = JSON.stringify(markIndex?.options) === JSON.stringify(settings.options);
    const options = markIndex && isSame ? markIndex.options : settings.options;
    const changed = filesChangedSince(markIndex, program);
    for (const [file, error] of retypeProgram(ts, program, changed)) failures.set(file, error);
    const project = createProject(ts, program, options);
    project.markIndex = markIndex = markIndexAfter(markIndex, project, changed);
    const analyze = createAnalyzer(project);
    const analyzeOnce = (offersIgnores: boolean): Session["analyze"] =>
      memoize((file: ts.SourceFile) =>
        failures.has(file)
          ? { findings: [failureIn(file, failures.get(file))], usedDirectives: [] }
          : analyze(file, { token, offersIgnores }),
      );
    const session = {
      program,
      settings,
      stamp: stampOf(settings.files),
      analyze: analyzeOnce(false),
      analyzeToFix: analyzeOnce(true),
    };
    sessions.set(program, session);
    return session;
  }

  return (program) => {
    const known = sessions.get(program);
    if (known && known.stamp === stampOf(known.settings.files)) return known;
    // The entry is read anew for each program, so that an edit of the tsconfig takes effect.
    const entry = findEntry(program.getCompilerOptions().plugins) ?? fallback;
    return entry && start(program, entry);
  };
}
