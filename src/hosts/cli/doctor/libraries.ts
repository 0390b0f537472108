// What only this command needs, loaded when it is first used. Each cast gives a module its own published types.
import { createRequire } from "node:module";
import { lazy } from "../../../syntax/memo";

const load = createRequire(__filename);

export const glob = lazy(() => load("tinyglobby") as typeof import("tinyglobby"));
export const shell = lazy(() => load("shell-quote") as typeof import("shell-quote"));
export const toml = lazy(() => load("smol-toml") as typeof import("smol-toml"));
export const yaml = lazy(() => load("yaml") as typeof import("yaml"));
