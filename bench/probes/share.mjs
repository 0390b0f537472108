// Does a build's work in one process, and prints how long the plugin's part of it took beside the compiler's.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const spent = { compiler: 0, plugin: 0 };
function timed(part, work) {
  const started = performance.now();
  const result = work();
  spent[part] += performance.now() - started;
  return result;
}

const ts = timed("compiler", () => require("typescript"));
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(process.argv[2], {}, ts.sys);
const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
const program = timed("compiler", () => ts.createProgram(fileNames, options, host));
timed("compiler", () => program.getTypeChecker());
const { getSemanticDiagnostics } = program;
timed("plugin", () => require("loose-ends")(program, host, options.plugins[0], { ts }));
// Asking for no file's diagnostics would skip the step that comes before any check.
timed("plugin", () => program.getSemanticDiagnostics(program.getSourceFiles()[0]));
timed("compiler", () => getSemanticDiagnostics());
const findings = timed("plugin", () => program.getSemanticDiagnostics()).filter(
  ({ source }) => source === "loose-ends",
);
timed("compiler", () => program.emit(undefined, () => {}));
console.log(JSON.stringify({ ...spent, findings: findings.length }));
