import type ts from "typescript";
import type { Analysis } from "../../analyze";
import { findEntry, PLUGIN_NAME } from "../../options/options";
import type { Finding } from "../../reports/finding";
import { RULES } from "../../rules/list";
import { declareFixableCodes } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { configPathOf, withBaseline } from "../config/baseline";
import { baselinePathFor } from "../config/baseline-file";
import { toDiagnostic, toOptionDiagnostic, toPlacelessDiagnostic, withoutFalseErrors } from "../program/diagnostics";
import { completeTags, describeTagEntry, hoverGuard } from "./assists";
import { combinedFix, fixesAt, isOurFixId } from "./fixes";
import { createSessions, type Session } from "./session";

/** A file that is not there yet is polled, and the server throws unless it is told how often. */
const POLLING_MS = 1000;

function createService(
  ts: TypeScript,
  { languageService: service, languageServiceHost: host, project, serverHost }: ts.server.PluginCreateInfo,
): ts.LanguageService {
  const isGlobal = !findEntry(project.getCompilerOptions().plugins);
  const sessions = createSessions(ts, host, isGlobal ? {} : undefined);
  const watchers = new Map<string, ts.FileWatcher>();

  /** The server knows nothing of our files of settings, so it is told when its diagnostics are out of date. */
  const watch = (path: string): ts.FileWatcher =>
    serverHost.watchFile(path, () => project.refreshDiagnostics(), POLLING_MS);

  function watchOnly(paths: readonly string[]): void {
    for (const [path, watcher] of watchers) if (!paths.includes(path) && watchers.delete(path)) watcher.close();
    for (const path of paths) if (!watchers.has(path)) watchers.set(path, watch(path));
  }

  function sessionOf(program: ts.Program | undefined): Session | undefined {
    const session = program && sessions(program);
    watchOnly(session?.settings.files ?? []);
    return session;
  }

  /** A fault of ours is logged, and the server's own answer stands. */
  function safely<Result>(fallback: Result, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      project.projectService.logger.info(
        `${PLUGIN_NAME}: ${error instanceof Error ? (error.stack ?? "") : String(error)}`,
      );
      return fallback;
    }
  }

  function withFile<Result>(
    fileName: string,
    fallback: Result,
    work: (session: Session, file: ts.SourceFile) => Result,
  ): Result {
    return safely(fallback, () => {
      const session = sessionOf(service.getProgram());
      const file = session?.program.getSourceFile(fileName);
      return session && file ? work(session, file) : fallback;
    });
  }

  const baselineWatchers = new Map<string, ts.FileWatcher>();

  /** A baseline changes with no new program, so it is applied at each request, and the editor is told to ask again. */
  function unheld({ program }: Session, file: ts.SourceFile, analysis: Analysis | undefined): Analysis | undefined {
    if (!analysis?.findings.length) return analysis;
    const configPath = configPathOf(program.getCompilerOptions());
    const path = baselinePathFor(file.fileName, configPath);
    if (!baselineWatchers.has(path)) baselineWatchers.set(path, watch(path));
    return withBaseline(file, configPath, analysis);
  }

  const toFix = (session: Session, file: ts.SourceFile): Finding[] =>
    unheld(session, file, session.analyzeToFix(file))?.findings ?? [];

  return {
    ...service,
    dispose() {
      watchOnly([]);
      for (const watcher of baselineWatchers.values()) watcher.close();
      service.dispose();
    },
    // The project asks for each new program before anything is checked in it, which is when guards must be retyped.
    getProgram() {
      const program = service.getProgram();
      safely(undefined, () => sessionOf(program));
      return program;
    },
    getSemanticDiagnostics(fileName) {
      // A server that ts-patch has patched runs the build's plugin too.
      const own = service.getSemanticDiagnostics(fileName).filter(({ source }) => source !== PLUGIN_NAME);
      return withFile(fileName, own, (session, file) => {
        const analysis = unheld(session, file, session.analyze(file));
        return analysis
          ? [
              ...withoutFalseErrors(ts, session.program, own, analysis),
              ...analysis.findings.map((finding) => toDiagnostic(ts, session.program, finding)),
            ]
          : own;
      });
    },
    getCompilerOptionsDiagnostics() {
      const own = service.getCompilerOptionsDiagnostics().filter(({ source }) => source !== PLUGIN_NAME);
      const session = safely(undefined, () => sessionOf(service.getProgram()));
      if (!session) return own;
      const { program, settings } = session;
      return [
        ...own,
        ...settings.problems.map((problem) => toOptionDiagnostic(ts, program.getCompilerOptions(), problem)),
        ...settings.warnings.map((warning) => toPlacelessDiagnostic(ts, program, warning)),
      ];
    },
    getCodeFixesAtPosition: (fileName, start, end, codes, ...rest) => [
      ...withFile(fileName, [], (session, file) => fixesAt(toFix(session, file), { start, end }, codes)),
      ...service.getCodeFixesAtPosition(fileName, start, end, codes, ...rest),
    ],
    getCombinedCodeFix: (scope, fixId, ...rest) =>
      isOurFixId(fixId)
        ? withFile(scope.fileName, { changes: [] }, (session, file) =>
            combinedFix(file.fileName, toFix(session, file), fixId),
          )
        : service.getCombinedCodeFix(scope, fixId, ...rest),
    getCompletionsAtPosition(fileName, position, ...rest) {
      const own = service.getCompletionsAtPosition(fileName, position, ...rest);
      return withFile(fileName, own, (_, file) => completeTags(ts, file, position, own));
    },
    getCompletionEntryDetails: (fileName, position, name, ...rest) =>
      withFile(fileName, undefined, (_, file) => describeTagEntry(ts, file, position, name)) ??
      service.getCompletionEntryDetails(fileName, position, name, ...rest),
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const own = service.getQuickInfoAtPosition(fileName, position, ...rest);
      return withFile(fileName, own, ({ program }, file) =>
        hoverGuard(ts, file, program.getCompilerOptions(), position, own),
      );
    },
  };
}

const served = new WeakSet<ts.server.Project>();

export function createEditorPlugin(ts: TypeScript): ts.server.PluginModule {
  // VS Code asks for these once, and then asks for fixes only where a diagnostic has one of them.
  declareFixableCodes(
    ts,
    RULES.map(({ code }) => code),
  );
  return {
    create(info) {
      // When a tsconfig changes, the server loads its plugins again on top of the service that they made before.
      if (served.has(info.project)) return info.languageService;
      served.add(info.project);
      return createService(ts, info);
    },
  };
}
