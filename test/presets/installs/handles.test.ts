import { preset } from "./support";

preset(
  "async-mutex",
  `import { Mutex, Semaphore } from "async-mutex"; const mutex = new Mutex(), slots = new Semaphore(2);`,
  `const release = await mutex.acquire(); if (flag) return; release(); // ! unconsumed?
   const [, release] = await slots.acquire(); await work(); release(); // ! unconsumed-on-throw?
   await mutex.acquire(); await work(); mutex.release(); // ! unconsumed-on-throw?
   await mutex.acquire(); try { await work(); } finally { mutex.release(); }
   const release = await mutex.acquire(); setTimeout(release);
   const [, release] = await slots.acquire(); try { return work(); } finally { release(); }
   await mutex.acquire();`,
);

preset(
  "@opentelemetry/api",
  `import { context, trace } from "@opentelemetry/api"; const tracer = trace.getTracer("");`,
  `const span = tracer.startSpan(""); if (flag) return; span.end(); // ! unconsumed?
   await tracer.startActiveSpan("", {}, async (span) => { await work(); span.end(); }); // ! unconsumed-on-throw?
   const span = tracer.startSpan(""); span.end(); span.addEvent(""); // ! used-after-finish?
   const span = tracer.startSpan(""); return trace.setSpan(context.active(), span);
   const span = tracer.startSpan(""), scope = trace.setSpan(context.active(), span); try { await work(); } finally { trace.getSpan(scope)?.end(); }
   const span = tracer.startSpan(""); span.end(); await context.with(trace.setSpan(context.active(), span), work);
   const span = tracer.startSpan(""); await context.with(trace.setSpan(context.active(), span), work); // ! unconsumed?
   const span = tracer.startSpan(""); span.end(); return span.isRecording() && span.spanContext();
   try { const span = tracer.startSpan(""); span.setAttribute("at", Date.now()); console.log(); span.end(); } catch {}
   trace.getActiveSpan()?.addEvent(""); await tracer.startActiveSpan("", (span) => work().finally(() => span.end()));`,
);

preset(
  "@sentry/core",
  `import * as Sentry from "@sentry/core"; const options = { name: "" };`,
  `const span = Sentry.startInactiveSpan(options); await work(); span.end(); // ! unconsumed-on-throw?
   Sentry.startSpanManual(options, (span) => { span.setAttribute("a", 1); }); // ! unconsumed?
   Sentry.startSpanManual(options, (span, finish) => { span.setAttribute("a", 1); setTimeout(finish); });
   await Sentry.startSpan(options, async (span) => { span.setAttribute("a", 1); await work(); });`,
);

for (const [name, launcher, context, owner, address] of [
  [
    "playwright-core",
    `import { chromium as launcher, type Browser } from "playwright-core";`,
    "newContext",
    "context",
    `""`,
  ],
  [
    "puppeteer-core",
    `import launcher, { type Browser } from "puppeteer-core";`,
    "createBrowserContext",
    "browserContext",
    "{}",
  ],
])
  preset(
    name,
    `${launcher} declare const shared: Browser;`,
    `const browser = await launcher.launch(); const page = await browser.newPage(); return await page.title(); // ! unconsumed?
     const page = await shared.newPage(); await page.goto(""); await page.close(); // ! unconsumed-on-throw?
   const browser = await launcher.connect(${address}); if (flag) return; await browser.close(); // ! unconsumed?
   const page = await shared.newPage(); if (flag) return page.close(); await page.${owner}().close();
   const page = await shared.newPage(); await page.close(); return page.frames();
     const browser = await launcher.launch(); try { const page = await (await browser.${context}()).newPage(); await page.goto(""); await page.close(); } finally { await browser.close(); }
     const page = await shared.newPage(); await page.goto("");
     const page = await shared.newPage(); try { await page.goto(""); } finally { if (flag) await page.close(); }
     const browser = await launcher.launch(); const page = await browser.newPage(); return page;`,
  );

preset(
  "@types/vscode",
  `import { commands, Disposable, window, workspace } from "vscode";`,
  `workspace.onDidChangeConfiguration(log); commands.registerCommand("", log);`,
  `export class Panel {
     private all: Disposable[] = [];
     private item = window.createStatusBarItem(); // ! unconsumed-field?
     private watching = workspace.onDidSaveTextDocument(log);
     constructor() {
       window.onDidChangeActiveTextEditor(log); // ! unconsumed?
       workspace.onDidOpenTextDocument(log, this, this.all);
       this.all.push(commands.registerCommand("", () => this.item.show()));
     }
     dispose() { Disposable.from(this.watching, ...this.all).dispose(); }
   }`,
);

preset(
  "@types/node",
  `import fs from "node:fs"; import { mkdtemp, open as openFile, rm } from "node:fs/promises"; import { join } from "node:path";
   import { setInterval as ticks } from "node:timers/promises";`,
  `const file = await openFile(""); await file.read(); await file.close(); // ! unconsumed-on-throw?
   const file = await openFile(""); file.createReadStream({ autoClose: false }).resume(); // ! unconsumed?
   const file = await openFile(""); file.createReadStream({ autoClose: flag }).resume();
   const file = await openFile(""); for await (const chunk of file.readableWebStream()) log(chunk); // ! unconsumed?
   const out = fs.createWriteStream(""); out.write(""); // ! unconsumed?
   const out = fs.createWriteStream(""); out.write(""); out.end();
   const out = fs.createWriteStream(""); out.on("error", log); process.stdin.pipe(out);
   const writer = new WritableStream().getWriter(); await writer.write(1); if (flag) return; writer.releaseLock(); // ! unconsumed?
   const folder = await mkdtemp(""); if (flag) return fs.renameSync(folder, ""); await rm(folder);
   const fd = fs.openSync("", "r"); return fs.fstatSync(fd).size; // ! unconsumed?
   fs.open("", (error, fd) => { if (error) return; fs.fstat(fd, log); }); // ! unconsumed?
   const folder = await mkdtemp(""); await work(); await rm(folder); // ! unconsumed-on-throw?
   const reader = new ReadableStream().getReader(); await reader.read(); if (flag) return; reader.releaseLock(); // ! unconsumed?
   const file = await openFile(""); try { return file.readFile(); } finally { await file.close(); }
   const fd = fs.openSync("", "r"); try { fs.readSync(fd, Buffer.alloc(1)); } finally { fs.closeSync(fd); }
   const folder = await mkdtemp(""); try { await work(); return join(folder, "a"); } catch { await rm(folder); }
   const folder = await mkdtemp(""); try { await work(); } finally { if (!flag) await rm(folder); }
   const reader = new ReadableStream().getReader(); for (;;) { const { done } = await reader.read(); if (done) return; if (flag) break; } reader.releaseLock();
   setInterval(log);`,
  `export class Pulse {
     private beat = setInterval(log); // ! unconsumed-field?
     private kept = setInterval(log);
     private idle = setInterval(log).unref();
     async run() { for await (const _ of ticks(1)) log(); }
     stop() { clearInterval(this.kept); }
   }`,
);
