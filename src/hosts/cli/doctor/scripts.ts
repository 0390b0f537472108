// The commands that the scripts of a package.json run.
import { basename } from "node:path";
import { shell } from "./libraries";

export interface Command {
  script: string;
  program: string;
  args: string[];
  /** The flags of the Node that runs it, as from a `NODE_OPTIONS` that is set for it. */
  nodeOptions: string[];
  /** The line of shell that it stands in. */
  line: string;
  /** The folder that a `cd` before it went to. */
  folder: string;
}

/** Programs that run the rest of their words as a command. */
const RUNNERS = /^(?:npx|pnpx|bunx|yarn|pnpm|npm|env|cross-env|dotenv|dotenvx|env-cmd|time|c8|nyc|exec|dlx)$/;
/** Programs that run each of their arguments as a line of shell. */
const SHELLS = /^(?:concurrently|conc|sh|bash|cross-env-shell)$/;

/** The values of a flag, written as `--flag value` or `--flag=value`. */
export function flagValues({ args }: Pick<Command, "args">, ...flags: string[]): string[] {
  return args.flatMap((arg, index) => {
    const flag = flags.find((it) => arg === it || arg.startsWith(`${it}=`));
    return flag === undefined ? [] : arg === flag ? (args[index + 1] ?? []) : arg.slice(flag.length + 1);
  });
}

/** Programs that hand the words after the file to that file. */
const INTERPRETERS = /^(?:node|tsx|ts-node(?:-\w+)*|tsnd|bun)$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const TAKES_SCRIPT = /^(?:-r|--(?:import|require|preload|ignore|.*(?:loader|reporter|setup|clude|path|files)))$/;
const TAKES_NOTHING = /=|^--(?:test|watch|recursive|exit|(?:no|enable|inspect)\b.*|.*-(?:types|only|coverage))?$/;

/** The places of the words that are no flag and no flag's value. A flag that is not known takes any value but a script. */
export function operandsOf({ program, args }: Command): number[] {
  return [...args.keys()].filter((index) => {
    const [before = "", word = ""] = [args[index - 1], args[index]];
    if (word.startsWith("-") || (index === 0 && /^(?:tsx watch|bun run)$/.test(`${program} ${word}`))) return false;
    return !before.startsWith("-") || TAKES_NOTHING.test(before) || (SCRIPT.test(word) && !TAKES_SCRIPT.test(before));
  });
}

/** The words that the program reads itself. */
export function ownArgs(command: Command): Pick<Command, "args"> {
  const { program, args } = command;
  const handsOn = INTERPRETERS.test(program) && !(program === "bun" && args[0] === "test");
  return { args: handsOn ? args.slice(0, operandsOf(command)[0]) : args };
}

/** A word with the quotes that the script gave it, which decide what the shell expands. */
export function asWritten({ line }: Command, word: string): string {
  const written = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s;&|<>()"'\\])+/g);
  return written?.find((it) => splitLine(it)[0]?.[0] === word) ?? shell().quote([word]);
}

function splitLine(line: string): string[][] {
  const commands: string[][] = [[]];
  // A variable stays as it is written. So does a `${…}`, on which the parser would throw if it were malformed.
  for (const word of shell().parse(line.replaceAll("${", "$_{"), (name) => `$${name}`)) {
    if (typeof word === "string") commands.at(-1)?.push(word);
    else if ("pattern" in word) commands.at(-1)?.push(word.pattern);
    else if ("op" in word) commands.push([]);
  }
  return commands;
}

/** Where a line of shell stands. */
interface Place extends Pick<Command, "script" | "folder" | "line"> {
  /** The names of the package's scripts. */
  scripts: string[];
}

function commandsOfWords(place: Place, [first, ...args]: string[], nodeOptions: string[]): Command[] {
  if (first === undefined) return [];
  const [, variable, value = ""] = /^(\w+)=(.*)/.exec(first) ?? [];
  if (variable !== undefined || first.startsWith("-"))
    return commandsOfWords(place, args, variable === "NODE_OPTIONS" ? value.split(/\s+/) : nodeOptions);
  const program = basename(first).replace(/(?<=.)@.*|\.[cm]?js$/, "");
  if (SHELLS.test(program)) return args.flatMap((line) => commandsOfLine(place, line));
  // `yarn tsc` may name a script, which is read by itself.
  const [task = ""] = args.filter((arg) => !arg.startsWith("-"));
  if (/^(?:npm|yarn|pnpm)$/.test(program) && place.scripts.includes(task)) return [];
  if (RUNNERS.test(program)) {
    const afterDashes = /^(?:dotenvx?|env-cmd)$/.test(program) ? args.indexOf("--") + 1 : 0;
    return commandsOfWords(place, args.slice(afterDashes), nodeOptions);
  }
  const [line] = program === "nodemon" ? flagValues({ args }, "--exec", "-x") : [];
  if (line !== undefined)
    return line.includes(" ") || !args.includes(line)
      ? commandsOfLine(place, line)
      : commandsOfWords(place, args.slice(args.indexOf(line)), nodeOptions);
  const binary = program === "node" ? args.findIndex((arg) => /node_modules\/(?:.*\/)?\.?bin\//.test(arg)) : -1;
  if (binary >= 0) return commandsOfWords(place, args.slice(binary), [...nodeOptions, ...args.slice(0, binary)]);
  return [{ script: place.script, folder: place.folder, line: place.line, program, args, nodeOptions }];
}

function commandsOfLine(place: Omit<Place, "line">, line: string): Command[] {
  let { folder } = place;
  return splitLine(line).flatMap((words) => {
    if (words[0] === "cd") folder = `${folder}/${words[1] ?? ""}`;
    return commandsOfWords({ ...place, folder, line }, words, []);
  });
}

export function commandsOf(lines: [name: string, line: string][]): Command[] {
  const scripts = lines.map(([name]) => name);
  return lines.flatMap(([script, line]) => commandsOfLine({ script, folder: ".", scripts }, line));
}
