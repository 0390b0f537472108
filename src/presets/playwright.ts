import { from, LISTENER_METHODS, members, resources, words, type Preset } from "./preset";

const CLOSED = {
  ...from("playwright-core"),
  by: ["close"],
  afterwards: [...LISTENER_METHODS, ...words("close url video context browser")],
};

export const playwright: Preset = {
  packages: ["playwright-core"],
  marksOnly: "functions",
  likely: {
    mustUse: [
      {
        ...from("playwright-core"),
        name: [
          ...members("Page Frame Locator FrameLocator", "locator frameLocator getBy*"),
          ...members("Locator", "first last nth filter and or"),
        ],
        reason: "a locator neither looks for its element nor waits for it until it is used",
      },
    ],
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
