// Starts the suite's server, and gives its client a fetch that goes through the command in the arguments.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { createInterface } from "node:readline";
import { getResults, runTests } from "http-cache-tests/client/runner.mjs";
import suites from "http-cache-tests/tests/index.mjs";

// docs/cache.md gives the reason for each. Any other failure fails the run.
const KNOWN_FAILURES = [
  "stale-close-must-revalidate",
  "stale-close-proxy-revalidate",
  "stale-close-no-cache",
  "stale-close-s-maxage=2",
  "age-parse-prefix",
  "304-etag-update-response-ETag",
  "headers-store-Transfer-Encoding",
];

// The suite's server would listen on every interface.
let server;
const listen = http.Server.prototype.listen;
http.Server.prototype.listen = function () {
  server = this;
  return listen.call(this, 0, "127.0.0.1");
};
Object.assign(process.env, { npm_config_protocol: "http", npm_config_port: "0", npm_config_pidfile: "server.pid" });
await import("http-cache-tests/server/server.mjs");
if (!server.listening) await once(server, "listening");

const relay = spawn(process.argv[2], process.argv.slice(3), { stdio: ["pipe", "pipe", "inherit"] });
const waiting = [];
createInterface(relay.stdout).on("line", (line) => {
  const reply = JSON.parse(line);
  waiting[reply.id](reply);
});

async function fetchThroughCache(url, { method = "GET", headers = [], body, cache, redirect } = {}) {
  const lines = headers.map(([name, value]) => [name, String(value)]);
  const reply = await new Promise((resolve) => {
    const id = waiting.push(resolve) - 1;
    relay.stdin.write(`${JSON.stringify({ id, url, method, headers: lines, body, cache, redirect })}\n`);
  });
  if (reply.error) throw new TypeError(reply.error);
  const received = new Map();
  for (const [name, value] of reply.headers) {
    const key = name.toLowerCase();
    received.set(key, received.has(key) ? `${received.get(key)}, ${value}` : value);
  }
  const view = {
    get: (name) => received.get(name.toLowerCase()) ?? null,
    has: (name) => received.has(name.toLowerCase()),
    [Symbol.iterator]: () => received.entries(),
  };
  return {
    status: reply.status,
    headers: view,
    text: async () => reply.body,
    json: async () => JSON.parse(reply.body),
  };
}

const base = `http://127.0.0.1:${server.address().port}`;
await fetchThroughCache(`${base}/state/warm-up`);
await runTests(suites, fetchThroughCache, true, base, 25);
const results = getResults();
const required = suites
  .flatMap((suite) => suite.tests)
  .filter((test) => test.id in results && (test.kind ?? "required") === "required");
const failed = required.filter((test) => results[test.id] !== true);
const unexpected = failed.filter((test) => !KNOWN_FAILURES.includes(test.id));
for (const test of failed) {
  console.log(`${unexpected.includes(test) ? "NEW" : "known"} ${test.id}: ${results[test.id].join(": ")}`);
}
console.log(`${required.length - failed.length} of ${required.length} required tests for private caches pass`);
relay.kill();
process.exit(unexpected.length === 0 ? 0 : 1);
