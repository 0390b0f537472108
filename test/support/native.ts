import { join } from "node:path";
import { afterEach } from "vitest";
import { openNative } from "../../src/hosts/native/backend";
import { inSource } from "../../src/hosts/native/diagnostics";
import { startNative } from "../../src/hosts/native/load";
import { readSettings } from "../../src/hosts/config/read-settings";

let running: ReturnType<typeof startNative> | undefined;
export const native = () => (running ??= startNative(import.meta.dirname, { name: "typescript-7", overlaps: true }));

// The newest program stays open, so that the process keeps the libraries that it has parsed.
const open: { close(): void }[] = [];
afterEach(() => open.splice(0, open.length - 1).forEach((it) => it.close()));

/** A project on TypeScript 7, whose files are not on disk. */
export function compileNatively(
  folder: string,
  files: Map<string, string>,
  compilerOptions: object,
  entry: object | undefined,
) {
  const { api } = native();
  const parsed = api.parseJsonConfigFileContent({ compilerOptions }, { configDirectory: folder });
  const path = join(folder, "tsconfig.json");
  const texts = new Map([...files]);
  const config = { path, parsed: { ...parsed, fileNames: [] }, files: [], plugins: [], references: [] };
  const opened = openNative(native(), config, { options: readSettings(entry).options, optionsPath: path, texts });
  open.push(opened);
  const { programs, project } = opened;
  const asTs = ({ fileName, pos, code, text }: { fileName?: string; pos: number; code: number; text: string }) => ({
    file: project.program.getSourceFile(fileName ?? ""),
    start: pos,
    code,
    messageText: text,
  });
  return {
    project,
    failures: opened.failures,
    setUpErrors: [...parsed.errors.filter(({ code }) => code !== 18003), ...programs.syntaxErrors].map(asTs),
    typeErrorsIn: ({ fileName }: { fileName: string }) =>
      inSource(programs, programs.typed.getSemanticDiagnostics(fileName)).map(asTs),
  };
}
