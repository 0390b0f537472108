// The commands that the scripts of a package.json run.
import { basename } from "node:path";
import { shell } from "./libraries";

export interface Command {
  script: string;
  program: string;
  /** With the words of a `NODE_OPTIONS` that is set for it. */
  args: string[];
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
interface Place extends Pick<Command, "script" | "folder"> {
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
  return [{ script: place.script, folder: place.folder, program, args: [...args, ...nodeOptions] }];
}

function commandsOfLine(place: Place, line: string): Command[] {
  let { folder } = place;
  return splitLine(line).flatMap((words) => {
    if (words[0] === "cd") folder = `${folder}/${words[1] ?? ""}`;
    return commandsOfWords({ ...place, folder }, words, []);
  });
}

export function commandsOf(lines: [name: string, line: string][]): Command[] {
  const scripts = lines.map(([name]) => name);
  return lines.flatMap(([script, line]) => commandsOfLine({ script, folder: ".", scripts }, line));
}
