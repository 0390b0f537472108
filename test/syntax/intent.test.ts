import { test } from "vitest";
import { check } from "../support/compiler";

test("a built-in that is called to see whether it throws", () =>
  check(`declare const text: string;
    export function isForm() { try { "a".normalize(text); return true; } catch { return false; } }
    export function isLocale() { let valid = false; try { "a".localeCompare("b", text); valid = true; } catch {} return valid; }
    export function cannotThrow() { try { text.trim(); return true; } catch { return false; } } // ! discarded-result
    export function works() { try { text.normalize(); log(text); } catch {} } // ! discarded-result
    export function catchesNothing() { try { text.normalize(); } finally { log(); } } // ! discarded-result`));

test("a call that a test checks on a mock, or expects to throw", () =>
  check(`interface Mailer { /** @mustUse */ send(): boolean; inner: Mailer; open(): Link } /** @mustConsume close */ interface Link { close(): void }
    declare const mailer: Mailer; declare function verify<T>(mock: T, times?: number): T; declare function expect(run: unknown): void;
    verify(mailer).send(); verify(mailer, 2).inner.send(); verify(mailer).open(); [1].forEach(() => verify(mailer).send());
    expect(() => { const sent = mailer.send(); }); expect(() => { const link = mailer.open(); });
    expect(() => { const sent = mailer.send(); log(); }); // ! unread-result
    mailer.inner.send(); // ! discarded-result`));
