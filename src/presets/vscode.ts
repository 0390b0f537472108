import type { ConsumeSpecifier } from "../options/specifier";
import { from, members, resources, words, type Preset } from "./preset";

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
        name: members("workspace window debug tasks extensions languages authentication env lm", "onDid* onWill*"),
        unlessArgument: 2,
      },
      {
        ...DISPOSED,
        name: [
          ...members("commands languages window workspace debug tasks authentication notebooks lm", "register*"),
          ...members("window", "createStatusBarItem createOutputChannel createTextEditorDecorationType createTreeView"),
          "workspace.createFileSystemWatcher",
          ...members("languages", "createDiagnosticCollection createLanguageStatusItem setLanguageConfiguration"),
          ...words(
            "tests.createTestController comments.createCommentController scm.createSourceControl notebooks.createNotebookController chat.createChatParticipant",
          ),
        ],
      },
    ),
  },
};
