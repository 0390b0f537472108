import type { ConsumeSpecifier } from "../options/specifier";
import { from, LISTENER_METHODS, members, resources, words, type Preset } from "./preset";

const CLOSED: ConsumeSpecifier = {
  ...from("playwright-core"),
  by: ["close"],
  events: [{ calls: words("browser().close context().close context().browser().close"), effect: "releases" }],
  handsOn: ["bind"],
  afterwards: [
    ...LISTENER_METHODS,
    ...words(`close kill dispose url video context contexts browser browserType version pages frames mainFrame workers serviceWorkers
  viewportSize isClosed isConnected process wsEndpoint`),
  ],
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
      {
        ...CLOSED,
        name: members("BrowserType", "connect connectOverCDP"),
        owed: "if-finished",
        reason: "an open connection keeps the process alive",
      },
      {
        ...CLOSED,
        name: words("BrowserType.launchServer Electron.launch"),
        by: words("close kill"),
        handsOn: ["process().kill"],
        owed: "if-finished",
        reason: "a process that is not closed stays running",
      },
      {
        ...CLOSED,
        name: "APIRequest.newContext",
        by: ["dispose"],
        owed: "if-finished",
        reason: "it keeps every response in memory",
      },
    ),
  },
};
