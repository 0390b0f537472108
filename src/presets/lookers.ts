import type { Specifier } from "../options/specifier";
import { from, words } from "./preset";

/** Functions that take anything, and keep nothing of it. They hold whichever presets are on. */
export const LOOKERS: readonly Specifier[] = [
  { from: "lib", name: words("Console.* JSON.stringify") },
  { ...from("node"), name: words("Console.* inspect format") },
  { ...from("assert"), name: words("assert *") },
];
