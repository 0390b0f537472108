import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { alternate, createCorpus, HERE, installed, measure, median, PLANTED, printRatio, TSPC } from "./support.mjs";

const EDITED = "src/internal/operators/mergeInternals.ts";
const OPENED = "src/internal/Observable.ts";
const EDITS = 50;
const CONFIGS = ["plain.json", "default.json", "marked.json"];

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

/** Opens the file in a new server. `edit` gives the time from an edit to the file's diagnostics. */
async function openInServer(config) {
  const folder = createCorpus("rxjs", {}, `editor-${config}`);
  cpSync(join(folder, config), join(folder, "tsconfig.json"));
  const server = spawn(process.execPath, [
    installed("typescript/lib/tsserver.js"),
    "--disableAutomaticTypingAcquisition",
  ]);
  const waitFor = linesOf(server);
  let seq = 0;
  const request = (command, args) => {
    server.stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: args })}\n`);
    return waitFor(new RegExp(`"request_seq":${seq},"success"`));
  };
  const file = join(folder, OPENED);
  // The same text for each server. The first statement is a finding by default, and the second with the preset.
  const fileContent = `${readFileSync(file, "utf8")}\n"".trim();\nnew Observable();`;
  await request("updateOpen", { openFiles: [{ file, fileContent }] });
  const first = await request("semanticDiagnosticsSync", { file });
  if (first.split("[discarded-result]").length - 1 !== CONFIGS.indexOf(config))
    throw new Error(`wrong diagnostics for ${config}: ${first}`);
  async function edit() {
    const started = performance.now();
    const at = { line: 1, offset: 1 };
    await request("updateOpen", {
      changedFiles: [{ fileName: file, textChanges: [{ start: at, end: at, newText: " " }] }],
    });
    await request("semanticDiagnosticsSync", { file });
    return performance.now() - started;
  }
  return { edit, close: () => server.kill() };
}

/** Two servers take their edits in turn, so that a slow moment of the machine falls on both. */
async function editInServers(config) {
  const [without, withIt] = [await openInServer("plain.json"), await openInServer(config)];
  const times = await alternate(EDITS, { plain: without.edit, plugin: withIt.edit });
  without.close();
  withIt.close();
  // A few edits meet a full collection, or a pause of the machine, and would decide a mean.
  const time = median(times.plain);
  return { plain: { time }, plugin: { time: time * median(times.plugin.map((it, edit) => it / times.plain[edit])) } };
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
    "with its preset": () => editInServers("marked.json"),
    "default options": () => editInServers("default.json"),
  });
  for (const [name, pairs] of Object.entries(served))
    printRatio(
      `rxjs: a file's diagnostics in tsserver, ${name}`,
      pairs.map(({ plugin }) => plugin),
      pairs.map(({ plain }) => plain),
    );

  const watched = await alternate(Math.min(rounds, 2), {
    plain: () => editInWatch(folder, "plain.json"),
    plugin: () => editInWatch(folder, "marked.json"),
  });
  printRatio(`rxjs: heap after ${EDITS} edits in --watch`, watched.plugin, watched.plain, "memory");
}
