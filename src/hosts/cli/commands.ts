import { existsSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { PLUGIN_NAME } from "../../options/options";
import { printable } from "../../reports/finding";
import { messageOf } from "../failures/user-error";
import { packageVersion } from "../installed/version";
import { build } from "./build";
import { check, type CheckFlags } from "./check";
import { doctor } from "./doctor/doctor";
import { expand } from "./expand";
import { explain } from "./explain";
import { FORMATS } from "./formats";
import { init } from "./init";
import { failOnLostOutput } from "./output";

const BAD_USAGE = 2;

function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number, 0 or more.");
  return Number(text);
}

/** Files may follow `--suppress` too. A mistyped one must not pass for a reason, as all files would then be changed. */
function isReason(text: string, argv: string[]): boolean {
  return (
    argv.includes(`--suppress=${text}`) ||
    (/\s/.test(text) && !existsSync(text) && !/\.(?:[cm]?[jt]sx?|vue|svelte)$/.test(text))
  );
}

/** Runs the command line, and gives the exit status. */
export function runCommand(argv: string[]): number {
  failOnLostOutput();
  let status = 0;
  const program = new Command(PLUGIN_NAME)
    .description("Finds dropped results and unfinished values in TypeScript, and compiles scope guards.")
    .version(packageVersion())
    .exitOverride()
    .showHelpAfterError("Run loose-ends --help to see what it takes.");
  const project = ["-p, --project <path>", "a tsconfig, or the folder that holds one (default: the nearest)"] as const;

  program
    .command("check")
    .description("check a project and those that it references; emits nothing")
    .argument("[files...]", "report only on these files or folders")
    .option(project[0], `${project[1]}; may be repeated`, (path: string, earlier?: string[]) => [
      ...(earlier ?? []),
      path,
    ])
    .option("--all", "check every project in the folder and below, and the files that are in none")
    .addOption(new Option("--format <format>", "how to print findings").choices(Object.keys(FORMATS)).default("text"))
    .option("--fix", "apply the fixes that have one right answer")
    .option("--fix-suggestions", "also move each clean-up that can be skipped into a guard or a finally")
    .option(
      "--suppress [reason]",
      "put an ignore comment on each finding that can be ignored; write a reason as --suppress=why",
    )
    .option(
      "--update-baseline",
      "write today's findings to loose-ends-baseline.json, so that only new ones are reported",
    )
    .option("--max-warnings <count>", "exit with 1 if there are more warnings than this", parseCount)
    .option("--watch", "check again after each change")
    .action((files: string[], { suppress, ...flags }: Omit<CheckFlags, "suppress"> & { suppress?: string | true }) => {
      if (suppress === undefined) status = check(files, flags);
      else if (suppress === true) status = check(files, { ...flags, suppress });
      else if (isReason(suppress, argv)) status = check(files, { ...flags, suppress: true, reason: suppress });
      else status = check([suppress, ...files], { ...flags, suppress: true });
    });
  program
    .command("build")
    .description("do what tsc does, with guards and findings, on TypeScript 5.9, 6 or 7")
    .argument("[flags...]", "those of tsc");
  program
    .command("init")
    .description("add the plugin to tsconfig.json, and say what is left to do")
    .option(...project)
    .option("--checks-only", "set up the checks and the editor, and no guards")
    .action((flags: { project?: string; checksOnly?: boolean }) => init(flags.project, !!flags.checksOnly));
  program
    .command("doctor")
    .description("say whether guards are safe in each tool that compiles or rewrites the source")
    .option(...project)
    .action((flags: { project?: string }) => void (status = doctor(flags.project)));
  program
    .command("explain")
    .description("explain a rule, a preset or a tag, or list them")
    .argument("[name]", "a rule's name or code, a preset's name or a tag's")
    .action(explain);
  program
    .command("expand")
    .description("print a file with its guards lowered")
    .argument("<file>")
    .action((file: string) => void (status = expand(file)));

  try {
    // The flags of `build` are the compiler's, `--version` and `--help` too.
    if (argv[2] === "build") return build(argv.slice(3));
    program.parse(argv);
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    process.stderr.write(`${PLUGIN_NAME}: ${messageOf(error).split("\n").map(printable).join("\n")}\n`);
    return BAD_USAGE;
  }
}
