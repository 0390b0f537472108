import { expect, test } from "vitest";
import { check, findingsOf, fixed } from "../support/compiler";

const PRELUDE = `interface Modem { isClosed: boolean; bars: number; has(): boolean; connect(): Promise<void>; ask(): Promise<1>; close(): void; destroy(): Promise<void>; end(): Promise<void> }
  declare function openModem(): Modem; declare function findModem(): Modem; declare function createModem(): Modem; declare function lock(): Promise<() => void>;
  declare function work(): Promise<void>; declare const flag: boolean; async function quietly() { try { await work(); } catch { log(); } }\n`;

function bodies(open: string, fine: string, options?: object) {
  const functions = (list: string, mark: string) =>
    list
      .split("\n")
      .map((body, index) => `export async function f${mark.length}_${index}() { ${body.trim()} } ${mark}`)
      .join("\n");
  const source = `${PRELUDE}let busy = false, held = false, turn = 0; function reset() { held = false; } declare function setBusy(it: boolean): void; declare function tick(): Promise<void>;
    ${functions(open, "// ! skipped-undo?")}\n${functions(fine, "")}`;
  return check(source, { options, compilerOptions: { lib: ["esnext", "dom"] } });
}

test("a local that the function made and closes", () =>
  bodies(
    `const it = openModem(); if (!it.has()) return; it.close();
     const it = openModem(); if (it.bars < 1) throw new Error(); try { await it.ask(); } finally { it.close(); }
     const it = openModem(); await it.ask(); await it.end();
     try { const it = openModem(); await it.ask(); it.close(); } catch { log(); }
     const release = await lock(); await work(); release();`,
    `const it = openModem(); try { await it.ask(); } finally { it.close(); }
     const it = openModem(); if (it.isClosed) return; it.close();
     const it = openModem(); await it.connect(); await quietly(); it.close();
     const it = findModem(); await it.ask(); await it.destroy();
     const it = openModem(); await it.ask(); void it.end();
     const it = openModem(); await it.ask(); const result = await it.end(); log(result);
     const it = openModem(); if (flag) return it; it.close();
     const it = openModem(); await it.ask(); if (flag) it.close();`,
  ));

test("closing a web stream is no clean-up", () =>
  bodies(
    `const it = new BroadcastChannel(""); if (flag) return; it.close();`,
    `const it = await ({} as FileSystemFileHandle).createWritable(); await it.write(""); await it.close();
     const it = await ({} as any).createWritable(); await it.write(""); await it.close();
     const it = new WritableStream(); await work(); await it.close();`,
  ));

test("a module that is loaded is not made", () =>
  check(
    {
      "host.ts": `export declare function release(): string;`,
      "main.ts": `type Host = typeof import("./host");
        declare function require(name: string): Host; declare function lease(): Host; declare function work(): Promise<void>;
        export async function imported() { const host = await import("./host"); await work(); host.release(); }
        export async function required() { const host = require("./host"); await work(); host.release(); }
        export async function leased() { const host = lease(); await work(); host.release(); } // ! skipped-undo?`,
    },
    {},
  ));

test("a getter that loads on its first use is unlikely to fail", () =>
  check(
    `declare const text: string; let busy = false, settings: object | undefined;
    function load() { settings = JSON.parse(text); }
    function cached() { if (!settings) load(); return settings; }
    function reloaded() { if (!busy) load(); return settings; }
    async function send() { void cached(); }
    async function resend() { void reloaded(); }
    export async function fine() { if (busy) return; busy = true; await send(); busy = false; }
    export async function stuck() { if (busy) return; busy = true; await resend(); busy = false; } // ! skipped-undo?`,
    {},
  ));

test("a log, a prompt and a context key are unlikely to fail", () =>
  check(
    `type Call = (text: string) => Promise<void>; let busy = false;
    declare const logger: { info: Call; upload: Call }, host: { showErrorMessage: Call; openFile: Call; executeCommand: Call };
    async function mark() { await host.executeCommand("setContext"); }
    export async function logged() { if (busy) return; busy = true; await logger.info(""); busy = false; }
    export async function shown() { if (busy) return; busy = true; await host.showErrorMessage(""); busy = false; }
    export async function marked() { if (busy) return; busy = true; await mark(); busy = false; }
    export async function sent() { if (busy) return; busy = true; await logger.upload(""); busy = false; } // ! skipped-undo?
    export async function opened() { if (busy) return; busy = true; await host.openFile(""); busy = false; } // ! skipped-undo?
    export async function ran() { if (busy) return; busy = true; await host.executeCommand("build"); busy = false; } // ! skipped-undo?`,
    {},
  ));

test("a lock flag", () =>
  bodies(
    `if (busy) return; busy = true; await work(); busy = false;
     if (!busy) { busy = true; if (flag) return; log(); busy = false; }`,
    `if (busy) return; busy = true; try { await work(); } finally { busy = false; }
     if (busy) return; busy = true; await quietly(); busy = false;
     busy = true; await work(); busy = false;
     if (busy) return; busy = true; await Promise.any([work(), work()]); busy = false;
     if (held) return; held = true; if (flag) return reset(); log(); held = false;
     if (held) return; held = true; await work(); held = false;
     if (busy) return; busy = true; await tick(); busy = false;
     if (busy) return; busy = true; const mine = ++turn; await quietly(); if (mine !== turn) return; log(); busy = false;
     if (busy) return; busy = true; await quietly(); if (flag) return; busy = false;
     setBusy(true); await work(); setBusy(false);`,
  ));

test("a lock that is taken on a condition, or tested against a literal", () =>
  bodies(
    `const locks = flag; if (locks) { if (busy) return; busy = true; } await work(); if (locks) busy = false;
     if (busy === true) return; busy = true; await work(); busy = false;
     if (busy === false) { busy = true; await work(); busy = false; }`,
    `const locks = flag; if (locks) { if (busy) return; busy = true; } await quietly(); if (locks) busy = false;
     const locks = flag; if (locks) { if (busy) return; busy = true; } try { await work(); } finally { if (locks) busy = false; }
     const locks = flag; if (locks) { if (busy) return; busy = true; } await work(); if (turn) busy = false;
     if (busy === false) return; busy = true; await work(); busy = false;`,
  ));

test("a promise in a property of the project's is not taken to reject", () =>
  bodies(
    `const it = openModem(); await new Animation().finished; it.close();`,
    `const it = openModem(), job = { done: quietly() }; await job.done; it.close();`,
  ));

test("a protected method that only resolves stands for those that override it", () =>
  check(`${PRELUDE}export class Driver { busy = false;
    protected async prepare() { return Promise.resolve(); } private async rest() { return Promise.resolve(); }
    async build() { if (this.busy) return; this.busy = true; await this.prepare(); this.busy = false; } // ! skipped-undo?
    async idle() { if (this.busy) return; this.busy = true; await this.rest(); this.busy = false; } }`));

test("under strict: a state setter and a watchdog", () =>
  bodies(
    `setBusy(true); await work(); setBusy(false);
     const timer = setTimeout(log, 5000); await work(); clearTimeout(timer);`,
    `setBusy(true); try { await work(); } finally { setBusy(false); }
     setBusy(true); try { await work(); } catch { setBusy(false); }`,
    { presets: ["javascript", "auto", "strict"] },
  ));

test("a mark speaks first, and a script not at all", () =>
  check({
    "main.ts": `${PRELUDE}/** @mustConsume close */ declare function openMarked(): Modem;
      export function marked() { const it = openMarked(); if (flag) return; it.close(); } // ! unconsumed
      export function main() { const it = openModem(); if (flag) return; it.close(); }`,
    "helpers.test/pools.ts": `${PRELUDE}export function tries() { const it = openModem(); if (flag) return; it.close(); }`,
    "scripts/seed.ts": `${PRELUDE}export function seed() { const it = openModem(); if (flag) return; it.close(); }`,
  }));

test("a transaction in SQL text", () =>
  check(
    `import type { PoolClient } from "pg";
    export async function early(db: PoolClient, isDry: boolean) { await db.query("BEGIN"); if (isDry) return; await db.query("COMMIT"); } // ! unconsumed?
    export async function fine(db: PoolClient) { await db.query("begin"); try { await db.query("select 1"); await db.query("commit"); } catch { await db.query("rollback"); } }`,
    { compilerOptions: { types: ["node"] } },
  ));

test("the finally keeps comments, strings and the file's style", () => {
  const lines = (...list: string[]) => `${PRELUDE}export async function f() {\r\n${list.join("\r\n")}\r\n}`;
  const source = lines(
    "\tconst it = openModem() // opened",
    "\t// Ask.",
    "\tawait it.ask()",
    "\tlog(`a",
    " b`) // two",
    "\tit.close()",
    "\tlog()",
  );
  expect(fixed(source, "finally")?.replaceAll("\r\n", "\n")).toBe(
    lines(
      ...[
        "\tconst it = openModem() // opened",
        "\ttry {",
        "\t\t// Ask.",
        "\t\tawait it.ask()",
        "\t\tlog(`a",
        " b`) // two",
      ],
      ...["\t} finally {", "\t\tit.close()", "\t}", "\tlog()"],
    ).replaceAll("\r\n", "\n"),
  );
});

test("the finally of a lock ends where the lock did, though a later call may reset it too", () => {
  const source = (...list: string[]) =>
    `${PRELUDE}let busy = false; async function next() { busy = true; log(); busy = false; }\nexport async function f() {\n  if (busy) return;\n  busy = true;\n${list.join("\n")}\n  return next();\n}`;
  expect(fixed(source("  await work();", "  busy = false;"), "finally")).toBe(
    source("  try {", "    await work();", "  } finally {", "    busy = false;", "  }"),
  );
});

test("a long call is quoted by its name", () => {
  const [found] = findingsOf(`${PRELUDE}declare function dial(number: string): Promise<void>;
    export async function f() { const it = openModem(); await dial("a number that is much too long to be quoted"); it.close(); }`);
  expect(found.message).toContain("is skipped if `dial(…)` throws");
});

test("a lock that is taken on a condition has no fix, which would reset it for another call", () => {
  const source = `${PRELUDE}let busy = false;
    export async function f(locks: boolean) { if (locks) { if (busy) return; busy = true; log(); } await work(); if (locks) busy = false; }`;
  expect(fixed(source, "finally")).toBeUndefined();
});

test("an early exit that resets a lock excuses no other path", () =>
  check(`declare function work(): Promise<void>;
    export class Late { busy = false; async run(ends: boolean) { if (this.busy) return; this.busy = true; await work(); if (ends) { this.busy = false; return; } this.busy = false; } } // ! skipped-undo?
    export class Some { busy = false; async run(locks: boolean, ends: boolean) { if (this.busy) return; if (locks) this.busy = true; if (ends) { this.busy = false; return; } await work(); if (locks) this.busy = false; } } // ! skipped-undo?
    export class Fine { busy = false; run(locks: boolean, ends: boolean) { if (this.busy) return; if (locks) this.busy = true; if (ends) { this.busy = false; return; } log(); if (locks) this.busy = false; } }`));

test("a stand-in for what the caller did not give", () =>
  check(`${PRELUDE}
    export async function a(given?: Modem) { const it = given ?? openModem(); await it.ask(); if (!given) it.close(); } // ! skipped-undo?
    export async function b(given?: Modem) { const it = given || openModem(); if (flag) return; if (given === undefined) it.close(); } // ! skipped-undo?
    export async function c(given?: Modem) { const it = given ?? openModem(); try { await it.ask(); } finally { if (!given) it.close(); } }
    export async function d(given?: Modem) { const it = given ?? openModem(); await quietly(); if (!given) it.close(); }
    export async function e(given?: Modem) { const it = given ?? findModem(); await it.ask(); if (!given) it.close(); }
    export async function f(given?: Modem) { const it = given ?? openModem(); await it.ask(); if (!flag) it.close(); }`));

test("a promise that is kept while it is under way", () =>
  check(`${PRELUDE}
    export class A { p?: Promise<void>; async go() { if (this.p) return this.p; this.p = work(); await this.p; this.p = undefined; } } // ! skipped-undo?
    export class B { p?: Promise<void>; async go() { if (!this.p) this.p = work(); await this.p; this.p = undefined; } } // ! skipped-undo?
    export class C { p?: Promise<void>; async go() { if (this.p) return this.p; this.p = quietly(); await this.p; this.p = undefined; } }
    export class D { p?: Promise<void>; async go() { if (this.p) return this.p; this.p = work(); try { await this.p; } finally { this.p = undefined; } } }
    export class E { p?: Promise<void>; async go() { this.p = work(); await this.p; this.p = undefined; } }
    export class F { p?: Promise<void>; async go() { if (this.p) return this.p; this.p = work().catch((e) => { this.p = undefined; throw e; }); await this.p; this.p = undefined; } }`));

test("a dispose that only an exception skips is for strict", async () => {
  const source = (mark: string) => `${PRELUDE}declare function createPicker(): { dispose(): void };
    export async function thrown() { const it = createPicker(); await work(); it.dispose(); } ${mark}
    export async function left() { const it = createPicker(); if (flag) return; it.dispose(); } // ! skipped-undo?`;
  await check(source(""));
  await check(source("// ! skipped-undo?"), { options: { presets: ["strict"] } });
});

test("a file that only runs as a script is left alone", async () => {
  const source = (tail: string) => `${PRELUDE}declare const require: { main: 1 }, module: 1;
    async function draw() { const it = openModem(); await it.ask(); it.close(); } ${tail}
    async function run() { await draw(); }
    if (require.main === module) void run();`;
  await check(source(""));
  await check(source("// ! skipped-undo?\nexport { draw };"));
});

test("what sets tests up is left alone", () => {
  const source = `${PRELUDE}export async function f() { const it = openModem(); await it.ask(); it.close(); }`;
  return check({
    "integration-tests/app.ts": source,
    "test-app.ts": source,
    "latest/contest.ts": `${source} // ! skipped-undo?`,
  });
});

test("with no exit that is written, a report needs a sign that the value is scarce", () =>
  bodies(
    `const it = await createModem(); await it.ask(); it.close();
     const it = openModem(); await it.ask(); it.close();
     const it = createModem(); await it.connect(); await it.ask(); it.close();
     const it = createModem(); await work(); try { await it.ask(); } finally { it.close(); }`,
    `const it = createModem(); await it.ask(); it.close();
     const it = await createModem(); await it.ask(); log(await it.end());
     if (busy) return; busy = true; await ({} as any).fadeOut().promise(); busy = false;`,
  ));

test("a value whose members say whether there is anything to undo", () =>
  check(`declare function take(): Promise<{ won: boolean; isCopy: boolean; release?(): void }>; declare function work(): Promise<void>;
    export async function a() { const it = await take(); if (!it.won) return; try { await work(); } finally { if (it.release) it.release(); } }
    export async function b() { const it = await take(); if (!it.won) return; try { await work(); } finally { it.release?.(); } }
    export async function c() { const it = await take(); try { await work(); } finally { if (it.isCopy && it.release) it.release(); } await work(); }
    export async function d() { const it = await take(); await work(); if (it.isCopy && it.release) it.release(); } // ! skipped-undo?`));
