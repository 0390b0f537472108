import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import {
  alternate,
  createCorpus,
  HERE,
  installed,
  measure,
  median,
  PLANTED,
  printRatio,
  printSpread,
  TSPC,
} from "./support.mjs";

const EDITED = "src/internal/operators/mergeInternals.ts";
const OPENED = "src/internal/Observable.ts";
const EDITS = 50;
const FINDINGS = { "default.json": 1, "marked.json": 2 };

function linesOf(child) {
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return async (pattern) => {
    for (;;) {
      const { value, done } = await lines.next();
      if (done) throw new Error(`the process ended before it printed ${pattern}`);
      if (pattern.test(value)) return value;
    }
  };
}

/** Edits the file in a new server, and gives the time from each edit to its diagnostics, to that time less the plugin's. */
async function editInServer(config) {
  const folder = createCorpus("rxjs", {}, "editor");
  cpSync(join(folder, config), join(folder, "tsconfig.json"));
  const server = spawn(process.execPath, [
    ...["-r", join(HERE, "probes/editor.cjs")],
    ...[installed("typescript/lib/tsserver.js"), "--disableAutomaticTypingAcquisition"],
  ]);
  const waitFor = linesOf(server);
  let seq = 0;
  const send = (command, args) =>
    server.stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: args })}\n`);
  const file = join(folder, OPENED);
  async function diagnoseAfter(update) {
    send("updateOpen", update);
    send("semanticDiagnosticsSync", { file });
    const plugin = Number((await waitFor(/^plugin /)).split(" ")[1]);
    const answer = await waitFor(new RegExp(`"request_seq":${seq},"success"`));
    if (answer.split("[discarded-result]").length - 1 !== FINDINGS[config])
      throw new Error(`wrong diagnostics for ${config}: ${answer}`);
    return { plugin, at: performance.now() };
  }
  // The first statement is a finding by default, and the second with the preset.
  const fileContent = `${readFileSync(file, "utf8")}\n"".trim();\nnew Observable();`;
  const first = await diagnoseAfter({ openFiles: [{ file, fileContent }] });
  const top = { line: 1, offset: 1 };
  let last = first;
  for (let edit = 0; edit < EDITS; edit++)
    last = await diagnoseAfter({
      changedFiles: [{ fileName: file, textChanges: [{ start: top, end: top, newText: " " }] }],
    });
  server.kill();
  const time = last.at - first.at;
  const without = time - (last.plugin - first.plugin);
  return { ratio: time / without, without: without / EDITS };
}

async function editInWatch(folder, config) {
  const flags = [
    "--expose-gc",
    "-r",
    join(HERE, "probes/watch.cjs"),
    TSPC,
    "-p",
    config,
    "--watch",
    "--incremental",
    "false",
  ];
  const watcher = spawn(process.execPath, flags, { cwd: folder, stdio: ["ignore", "pipe", "inherit", "ipc"] });
  const waitFor = linesOf(watcher);
  for (let edit = 0; edit <= EDITS; edit++) {
    if (edit > 0) appendFileSync(join(folder, EDITED), `// ${edit}\n`);
    await waitFor(/Watching for file changes/);
  }
  watcher.send("heap");
  const [memory] = await once(watcher, "message");
  watcher.kill();
  return { memory };
}

export default async function ({ rounds }) {
  const folder = createCorpus("rxjs", { incremental: true });
  const rebuild = (config, expected) => {
    appendFileSync(join(folder, EDITED), "// edited\n");
    return measure(folder, [TSPC, "-p", config], expected);
  };
  const builds = { plain: () => rebuild("plain.json"), plugin: () => rebuild("marked.json", PLANTED) };
  // The first build is a full one, and the second works out what depends on the edited file.
  await alternate(2, builds);
  const rebuilt = await alternate(rounds * 3, builds);
  printRatio("rxjs: incremental rebuild after one edit", rebuilt.plugin, rebuilt.plain);

  const served = await alternate(rounds, {
    "with its preset": () => editInServer("marked.json"),
    "default options": () => editInServer("default.json"),
  });
  for (const [name, results] of Object.entries(served))
    printSpread(
      `rxjs: a file's diagnostics in tsserver, ${name}`,
      results.map(({ ratio }) => ratio),
      `of ${median(results.map(({ without }) => without)).toFixed(0)} ms`,
    );

  const watched = await alternate(Math.min(rounds, 2), {
    plain: () => editInWatch(folder, "plain.json"),
    plugin: () => editInWatch(folder, "marked.json"),
  });
  printRatio(`rxjs: heap after ${EDITS} edits in --watch`, watched.plugin, watched.plain, "memory");
}
