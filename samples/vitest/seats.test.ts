import { expect, test } from "vitest";
import { book } from "./seats.js";

test("a paid seat stays taken", async () => {
  const taken = new Set<string>();
  await book(taken, "1A", () => Promise.resolve());
  expect([...taken]).toEqual(["1A"]);
});

test("a seat is freed when the payment fails", async () => {
  const taken = new Set<string>();
  await expect(book(taken, "1A", () => Promise.reject(new Error("declined")))).rejects.toThrow("declined");
  expect([...taken]).toEqual([]);
});
