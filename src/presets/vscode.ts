import type { ConsumeSpecifier } from "../options/specifier";
import { from, members, resources, type Preset } from "./preset";

const DISPOSED: ConsumeSpecifier = {
  ...from("vscode"),
  by: ["dispose"],
  byFunction: ["from"],
  afterwards: ["*"],
  owed: "with-tear-down",
  reason: "it stays registered after its owner is gone",
};

export const vscode: Preset = {
  packages: ["vscode"],
  marksOnly: "functions",
  // What `activate` registers may live as long as the extension, so only a class with a tear-down owes it.
  likely: {
    mustUse: [
      {
        ...from("vscode"),
        name: ["Uri.with", ...members("Position", "with translate"), ...members("Range", "with union intersection")],
        unless: "only-tried",
        reason: "it is immutable, so it returns a new one",
      },
    ],
    mustConsume: resources(
      {
        ...DISPOSED,
        name: members("workspace window debug tasks extensions languages authentication env", "onDid* onWill*"),
        unlessArgument: 2,
      },
      {
        ...DISPOSED,
        name: [
          ...members("commands languages window workspace", "register*"),
          ...members("window", "createStatusBarItem createOutputChannel createTextEditorDecorationType createTreeView"),
          "workspace.createFileSystemWatcher",
          "languages.createDiagnosticCollection",
        ],
      },
    ),
  },
};
