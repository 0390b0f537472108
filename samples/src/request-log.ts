// The log line is written in one place, however the handler ends. The guard reads `status` when it runs.
function handle(path: string): string {
  let status = 500;
  /** @scopeExit */ console.log(`GET ${path} ${status}`);
  if (path === "/missing") {
    status = 404;
    return "not found";
  }
  const body = decodeURIComponent(path);
  status = 200;
  return body;
}

for (const path of ["/home", "/missing", "/%"]) {
  try {
    handle(path);
  } catch {
    console.log("the handler threw");
  }
}
