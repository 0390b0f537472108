import type { ConsumeSpecifier } from "../options/specifier";
import { from, LISTENER_METHODS, members, resources, words, type Preset } from "./preset";

const AFTERWARDS = [
  ...LISTENER_METHODS,
  ...words(`close disconnect url browser browserContext browserContexts defaultBrowserContext target targets frames mainFrame workers viewport
 isClosed isConnected process wsEndpoint`),
];

export const puppeteer: Preset = {
  packages: ["puppeteer", "puppeteer-core"],
  marksOnly: "functions",
  likely: {
    mustUse: [
      {
        ...from("puppeteer-core"),
        name: members("Page Frame", "locator"),
        reason: "a locator neither looks for its element nor waits for it until it is used",
      },
    ],
    mustConsume: resources(
      ...["puppeteer", "puppeteer-core"].flatMap((name): ConsumeSpecifier[] => [
        {
          ...from(name),
          name: words("launch PuppeteerNode.launch"),
          by: ["close"],
          handsOn: words("disconnect wsEndpoint process"),
          afterwards: AFTERWARDS,
          owed: "unless-shared",
          reason: "a browser that is not closed stays running",
        },
        {
          ...from(name),
          name: words("connect Puppeteer.connect PuppeteerNode.connect"),
          by: words("disconnect close"),
          afterwards: AFTERWARDS,
          owed: "if-finished",
          reason: "an open connection keeps the process alive",
        },
        {
          ...from(name),
          name: members("Browser BrowserContext", "newPage createBrowserContext createIncognitoBrowserContext"),
          by: ["close"],
          byParent: ["close"],
          events: [{ calls: words("browser().close browserContext().close"), effect: "releases" }],
          afterwards: AFTERWARDS,
          owed: "if-finished",
          reason: "it stays open as long as its browser does",
        },
      ]),
    ),
  },
};
