// Whatever is thrown while loading leaves as one kind of error. It has the first as its cause, so it goes out as it is.
import { scopeFailure } from "loose-ends/markers";

class SettingsError extends Error {
  override name = "SettingsError";
}

function readPort(name: string, text: string): number {
  scopeFailure((cause) => {
    throw new SettingsError(`cannot load ${name}`, { cause });
  });
  const { port } = JSON.parse(text);
  if (!Number.isInteger(port)) throw new RangeError("the port is not a whole number");
  return port;
}

for (const text of ['{ "port": 8080 }', '{ "port": "http" }', "{"]) {
  try {
    console.log(`port ${readPort("settings.json", text)}`);
  } catch (error) {
    if (!(error instanceof SettingsError && error.cause instanceof Error)) throw error;
    console.log(`${error.message}, because of a ${error.cause.name}`);
  }
}
