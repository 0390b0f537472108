// A question to the native checker costs a round trip, unless it goes with many others. The rules ask one at a time, so
// they are first rehearsed: each piece of work stops at its first open question, all those are asked at once, and so on.
import type * as Sync from "typescript-7/sync";

/** The requests that lead to an answer. The API runs many of these in step, with one round trip for each step of them all. */
export type Asking<Answer> =
  ReturnType<Sync.Signature["getReturnType"]["gen"]> extends Generator<infer Request, unknown, infer Response>
    ? Generator<Request, Answer, Response>
    : never;

export interface Asker {
  /** `askAll` is for a question that the API takes for a whole list, which is quicker still. */
  question<Key, Answer>(ask: (key: Key) => Asking<Answer>, askAll?: (keys: Key[]) => Answer[]): (key: Key) => Answer;
  rehearse(work: readonly (() => unknown)[]): void;
}

/** Made once, because a stack trace costs more than the question. */
const OPEN = new Error("a question is still open");
const MAX_ROUNDS = 500;
const MAX_AT_ONCE = 4000;

/** A piece of work, with those that stopped at the same question. They wait until it is done, since it asks much of what they would. */
interface Waiting {
  work: () => unknown;
  behind: Waiting[];
}

export function createAsker(api: Sync.API): Asker {
  /** Each gives the requests for what is open of one question. */
  const openers: (() => Asking<void>[])[] = [];
  let current: Waiting | undefined;
  /** The piece that came first to the question at which the current one stopped. */
  let ahead: Waiting | undefined;

  function question<Key, Answer>(
    ask: (key: Key) => Asking<Answer>,
    askAll?: (keys: Key[]) => Answer[],
  ): (key: Key) => Answer {
    const answers = new Map<Key, Answer>();
    const open = new Map<Key, Waiting>();
    function* note(key: Key): Asking<void> {
      answers.set(key, yield* ask(key));
    }
    openers.push(() => {
      const keys = [...open.keys()];
      open.clear();
      if (!askAll || keys.length === 0) return keys.map(note);
      const all = askAll(keys);
      // There is one answer for each key.
      keys.forEach((key, index) => answers.set(key, all[index] as Answer));
      return [];
    });
    return (key) => {
      const known = answers.get(key);
      // The answer may itself be undefined.
      if (known !== undefined || answers.has(key)) return known as Answer;
      // The API keeps some answers too.
      const first = open.has(key) || (current && askAll) ? undefined : ask(key).next();
      if (!first?.done && current) {
        ahead = open.get(key) ?? current;
        open.set(key, ahead);
        throw OPEN;
      }
      const answer: Answer = first?.done ? first.value : api.batch(ask(key))[0];
      answers.set(key, answer);
      return answer;
    };
  }

  /** Runs each piece as far as it gets, and gives those that are first at an open question. */
  function advance(pieces: Waiting[]): Waiting[] {
    const stopped: Waiting[] = [];
    // A loop over an array visits what is added while it runs.
    for (const piece of pieces) {
      current = piece;
      try {
        piece.work();
      } catch (error) {
        // Any other failure comes again when the work is done in earnest.
        if (error === OPEN) {
          (ahead === piece ? stopped : ahead?.behind)?.push(piece);
          continue;
        }
      }
      for (const next of piece.behind) pieces.push(next);
    }
    return stopped;
  }

  /** For a piece that rehearses its own parts: their questions join this round, and the piece waits for them all. */
  function advanceParts(piece: Waiting, parts: readonly (() => unknown)[]): void {
    let isOpen = false;
    for (const part of parts)
      try {
        part();
      } catch (error) {
        isOpen ||= error === OPEN;
      }
    if (!isOpen) return;
    ahead = piece;
    throw OPEN;
  }

  function rehearse(work: readonly (() => unknown)[]): void {
    if (current) {
      advanceParts(current, work);
      return;
    }
    let waiting = work.map((it): Waiting => ({ work: it, behind: [] }));
    try {
      for (let round = 0; round < MAX_ROUNDS && waiting.length > 0; round++) {
        waiting = advance(waiting);
        const requests = openers.flatMap((opener) => opener());
        while (requests.length > 0) api.batch(...requests.splice(0, MAX_AT_ONCE));
      }
    } catch {
      // A request that fails does so again when it is asked alone, where the failure names its file.
    } finally {
      current = undefined;
    }
  }

  return { question, rehearse };
}
