/** Holds a seat while `pay` runs, and frees it again if the payment fails. */
export async function book(taken: Set<string>, seat: string, pay: () => Promise<void>): Promise<void> {
  if (taken.has(seat)) throw new Error(`${seat} is taken`);
  taken.add(seat);
  /** @scopeFailure */ taken.delete(seat);
  await pay();
}
