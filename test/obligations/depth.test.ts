import { test } from "vitest";
import { check } from "../support/compiler";

test("a chain of thousands of helpers", () => {
  const chain = Array.from({ length: 3000 }, (_, index) => `function h${index + 1}(it: Client) { h${index}(it); }`);
  check(`/** @mustConsume release */ interface Client { release(): void } declare function checkOut(): Client;
    function h0(it: Client) { it.release(); } ${chain.join("\n")} h3000(checkOut());`);
});
