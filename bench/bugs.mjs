// The bugs of docs/comparison.md. `mend` and `using` are edits of `code`, as pairs of old and new text.
// Where `using` could stand in, `trial` is added to the program, which then prints whether it behaved.

const CONNECTION = `export class Connection {
  public isOpen = true;
  public async count(): Promise<number> {
    await Promise.resolve();
    if (!this.isOpen) throw new Error("closed");
    return 1;
  }
  public close(): void { this.isOpen = false; }
  public [Symbol.dispose](): void { this.close(); }
}`;

export const BUGS = {
  "dropped-trim": {
    code: `export function greet(input: string): string {
  let name = input;
  name.trim();
  return "Hello, " + name;
}`,
    mend: [["name.trim()", "name = name.trim()"]],
  },

  "dropped-outcome": {
    code: `/** @mustUse */
type Outcome = { ok: true } | { ok: false; reason: string };
declare function charge(cents: number): Outcome;

export function checkOut(cents: number): boolean {
  charge(cents);
  return true;
}`,
    mend: [["charge(cents);\n  return true;", "return charge(cents).ok;"]],
  },

  "unread-array": {
    code: `export function validate(lines: readonly string[]): void {
  const problems: string[] = [];
  for (const line of lines) if (line === "") problems.push("empty line");
}`,
    mend: [
      ["): void", "): string[]"],
      ["\n}", "\n  return problems;\n}"],
    ],
  },

  "early-return": {
    code: `import files from "node:fs/promises";

export async function readIfAny(path: string): Promise<string> {
  const file = await files.open(path);
  const text = await file.readFile("utf8");
  if (text === "") return "nothing";
  await file.close();
  return text;
}`,
    mend: [
      ["const text", "try {\n  const text"],
      ["await file.close();\n  return text;", "return text;\n  } finally { await file.close(); }"],
    ],
    using: [
      ["const file", "await using file"],
      ["  await file.close();\n", ""],
    ],
    trial: `const { open } = files;
let opened: files.FileHandle | undefined;
files.open = async (path) => (opened = await open(path));
await readIfAny("empty.txt");
console.log(opened?.fd === -1);`,
  },

  "never-disposed": {
    code: `${CONNECTION}

export async function countRows(): Promise<number> {
  const connection = new Connection();
  return await connection.count() + 1;
}`,
    mend: [["const connection", "using connection"]],
    using: [["const connection", "using connection"]],
    trial: `let isClosed = false;
Connection.prototype.close = () => void (isClosed = true);
await countRows();
console.log(isClosed);`,
  },

  "closed-too-early": {
    code: `${CONNECTION}

export async function countRows(): Promise<number> {
  const connection = new Connection();
  try { return connection.count(); } finally { connection.close(); }
}`,
    mend: [["return connection", "return await connection"]],
    using: [
      ["const connection", "using connection"],
      ["try { return connection.count(); } finally { connection.close(); }", "return connection.count();"],
    ],
    trial: `console.log(await countRows().then(() => true, () => false));`,
  },

  "floating-promise": {
    code: `declare function save(order: string): Promise<void>;

export async function submit(order: string): Promise<void> {
  await save("draft");
  save(order);
}`,
    mend: [["save(order);", "await save(order);"]],
  },

  "async-for-each": {
    code: `declare function save(order: string): Promise<void>;

export async function submit(orders: readonly string[]): Promise<void> {
  orders.forEach(async (order) => { await save(order); });
  await save("done");
}`,
    mend: [
      [
        "orders.forEach(async (order) => { await save(order); })",
        "await Promise.all(orders.map(async (order) => { await save(order); }))",
      ],
    ],
  },
};
