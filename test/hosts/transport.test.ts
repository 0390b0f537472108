import { afterAll, expect, test } from "vitest";
import { startNative } from "../../src/hosts/native/load";
import { openPipes, type Pipes } from "../../src/hosts/native/pipes";
import { createTransport } from "../../src/hosts/native/transport";

const native = startNative(import.meta.dirname, { name: "typescript-7", overlaps: true });
afterAll(() => native.api.close());

/** A server that runs `script`, in which `send` writes a message. */
function serve(script: string): Pipes {
  const send = `const send = (it) => fs.writeSync(1, "Content-Length: " + Buffer.byteLength(it) + "\\r\\n\\r\\n" + it);`;
  return openPipes(process.execPath, ["-e", `${send} ${script}`], process.env)!;
}

test("a tree of any size comes whole, with its wide characters", () => {
  for (const count of [0, 1, 2, 3, 40_000]) {
    const text = `"é😀${"a".repeat(count % 4)}";\n`.repeat(count);
    expect(native.api.createSourceFile("/a.ts", text).sourceFile.text).toBe(text);
  }
});

test("a request that was sent ahead gets its own answer, after others", () => {
  const { api, askAhead } = native;
  askAhead(api.parseCommandLine.gen(["first.ts"]));
  expect(api.parseCommandLine(["second.ts"]).fileNames).toEqual([expect.stringMatching(/second\.ts$/)]);
  expect(api.parseCommandLine(["first.ts"]).fileNames).toEqual([expect.stringMatching(/first\.ts$/)]);
});

test("answers in any order and form, a failure, and the end of the process", () => {
  const answers = [
    `{"jsonrpc":"2.0","id":2,"result":"second"}`,
    `{ "id": 1, "jsonrpc": "2.0", "result": ["first"] }`,
    `{"jsonrpc":"2.0","id":3,"error":{"code":1,"message":"no such file"}}`,
  ];
  const pipes = serve(`${JSON.stringify(answers)}.forEach(send); fs.closeSync(1); process.stdin.resume();`);
  const transport = createTransport(pipes);
  transport.sendAhead("a", "1");
  transport.sendAhead("a", "2");
  expect([transport.requestSync("a", "1"), transport.requestSync("a", "2")]).toEqual([`["first"]`, `"second"`]);
  expect(() => transport.requestSync("b", "1")).toThrow("no such file");
  expect(() => transport.requestSync("b", "2")).toThrow("its process has ended");
  transport.close();
});
