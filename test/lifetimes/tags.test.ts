import { expect, test } from "vitest";
import { check } from "../support/compiler";
import { checkLifetimes, lifetimeSetUp, TAGGED, USES_TAGGED } from "./support";

test("tags say what a project's own hooks and emitters do", () => {
  check({ "library.ts": TAGGED, "main.ts": USES_TAGGED }, lifetimeSetUp());
});

test("a tag comes before what a preset says of every `on`, and speaks of no other emitter", () => {
  checkLifetimes(`import { useEffect } from "react";
    declare class Feed { /** @mustStop drop off */ on(name: string, run: () => void): void; drop(name: string, run: () => void): void; off(name: string, run: () => void): void }
    export function useIt(feed: Feed, other: { drop(name: string, run: () => void): void }) {
      useEffect(() => { feed.on("a", tick); return () => feed.drop("a", tick); });
      useEffect(() => { feed.on("b", () => tick()); }); // ! outlives-owner?
      feed.off("c", () => tick()); // ! unmatched-removal?
      other.drop("c", () => tick());
    }`);
});

test("a @mustConsume on what gives an unsubscribe function counts, and is reported once", () => {
  checkLifetimes(`import { useEffect, useRef } from "react"; import { onMounted, onUnmounted } from "vue";
    /** @mustConsume */ declare function follow(run: () => void): () => void;
    export function useDropped() { useEffect(() => { follow(tick); }); } // ! unconsumed
    export function useKept() { const stop = useRef<() => void>(); useEffect(() => { stop.current = follow(tick); }); } // ! outlives-owner?
    export function useShared() { let stop = tick; onMounted(() => { stop = follow(tick); }); onUnmounted(() => stop()); }
    export function useFine() { useEffect(() => follow(tick)); }`);
});

test("a mistake in a tag is a warning, and other tools' tags are none", () => {
  const source = `/** @mustStop */ export declare function a(): number; // ! bad-tag
    /** @mustStop cancle */ export declare function b(): { cancel(): void }; // ! bad-tag
    export declare class C { /** @mustStop of */ on(run: () => void): void; off(run: () => void): void } // ! bad-tag
    /** @mustStop before the next test */ export const d = 1; // ! bad-tag
    /** @runsAtSetUp */ export declare function e(run: () => void): void; // ! bad-tag
    /** @runsAtTearDown other */ export declare function f(run: () => void): void; // ! bad-tag
    /** @mustStep */ export declare function g(): void; // ! bad-tag
    /** @setup @teardown run @tearDown */ export declare function h(run: () => void): void;`;
  expect(new Set(checkLifetimes(source).map(({ severity }) => severity))).toEqual(new Set(["warning"]));
});
