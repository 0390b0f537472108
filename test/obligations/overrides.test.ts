import { test } from "vitest";
import { check } from "../support/compiler";

test("an override that changes only a setting of the clean-up skips nothing", () =>
  check(`declare class Queue { stop(timeout: number): void } declare function closeFile(fd: number): void;
    class Base { queues: Queue[] = []; timeout = 5; stop() { const queue = this.queues.pop(); queue?.stop(this.timeout); } }
    export class Quick extends Base { override stop() { this.queues.pop()?.stop(1); } }
    class Log { fd = 3; close() { closeFile(this.fd); } }
    export class Loud extends Log { override close() { closeFile(1); } } // ! unconsumed-field?`));
