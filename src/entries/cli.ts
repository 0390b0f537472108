#!/usr/bin/env node
import Module from "node:module";
import { runCommand } from "../hosts/cli/commands";

// Newer Nodes can keep the compiled form of the compiler between runs, as `tsc` has them do. Node 20 has no such function.
(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
process.exitCode = runCommand(process.argv);
