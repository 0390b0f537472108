import { from, LISTENER_METHODS, members, resources, words, type Preset } from "./preset";

const CLOSED = {
  ...from("playwright-core"),
  by: ["close"],
  afterwards: [...LISTENER_METHODS, ...words("close url video context browser")],
};

export const playwright: Preset = {
  packages: ["playwright-core"],
  likely: {
    mustConsume: resources(
      {
        ...CLOSED,
        name: members("BrowserType", "launch launchPersistentContext"),
        owed: "unless-shared",
        reason: "a browser that is not closed stays running",
      },
      {
        ...CLOSED,
        name: ["Browser.newContext", ...members("Browser BrowserContext", "newPage")],
        byParent: ["close"],
        owed: "if-finished",
        reason: "it stays open as long as its browser does",
      },
    ),
  },
};
