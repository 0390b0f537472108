import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { alternate, createCorpus, HERE, installed, measure, PLANTED, printRatio, TSPC } from "./support.mjs";

const EDITED = "src/internal/operators/mergeInternals.ts";
const OPENED = "src/internal/Observable.ts";
const EDITS = 50;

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

/** The time from an edit to the file's diagnostics, summed over many edits. */
async function editInServer(folder, config) {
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
  await request("updateOpen", {
    openFiles: [
      {
        file,
        fileContent: `${readFileSync(file, "utf8")}\n${config === "marked.json" ? "new Observable();" : '"".trim();'}`,
      },
    ],
  });
  const first = await request("semanticDiagnosticsSync", { file });
  if (first.includes("discarded-result") !== (config !== "plain.json"))
    throw new Error(`wrong diagnostics for ${config}: ${first}`);
  const started = performance.now();
  for (let edit = 0; edit < EDITS; edit++) {
    const at = { line: 1, offset: 1 };
    await request("updateOpen", {
      changedFiles: [{ fileName: file, textChanges: [{ start: at, end: at, newText: " " }] }],
    });
    await request("semanticDiagnosticsSync", { file });
  }
  server.kill();
  return { time: (performance.now() - started) / EDITS };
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
    plain: () => editInServer(folder, "plain.json"),
    plugin: () => editInServer(folder, "marked.json"),
    byDefault: () => editInServer(folder, "default.json"),
  });
  printRatio("rxjs: a file's diagnostics in tsserver after an edit", served.plugin, served.plain);
  printRatio("rxjs: the same with default options", served.byDefault, served.plain);

  const watched = await alternate(Math.min(rounds, 2), {
    plain: () => editInWatch(folder, "plain.json"),
    plugin: () => editInWatch(folder, "marked.json"),
  });
  printRatio(`rxjs: heap after ${EDITS} edits in --watch`, watched.plugin, watched.plain, "memory");
}
