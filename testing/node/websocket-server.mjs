// The peer of the WebSocket tests. Usage: node websocket-server.mjs <port> <certificate and key as PEM>
// It listens with TLS on 127.0.0.2, and without on 127.0.0.1. The path picks a behaviour. What happens to the
// connections of one `?id=` is logged, and GET /log?id= gives that log.
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { WebSocketServer } from "ws";

const [port, pemFile] = process.argv.slice(2);
const records = new Map();

function recordOf(query) {
  const id = query.get("id");
  if (!records.has(id)) {
    records.set(id, { log: [], connections: 0, sent: 0, sockets: [] });
  }
  return records.get(id);
}

function echo(socket) {
  socket.on("message", (data, binary) => socket.send(data, { binary }));
}

function flood(socket, query, record) {
  const next = () => {
    if (record.sent === Number(query.get("count"))) return socket.close(1000);
    const message = Buffer.alloc(Number(query.get("size")));
    message.writeInt32BE(record.sent++);
    socket.send(message, (error) => error || setImmediate(next));
  };
  next();
}

/** Obeys each text that is a command, and echoes the others. */
function obey(socket, record) {
  socket.on("message", (data) => {
    const [command, argument, ...rest] = data.toString().split(" ");
    record.log.push(`${record.connections}: ${data}`);
    if (command === "drop") socket.terminate();
    else if (command === "close") socket.close(argument && Number(argument), rest.join(" "));
    else if (command === "ping") socket.ping(argument);
    else if (command === "stall") socket.pause();
    else socket.send(data.toString());
  });
  socket.on("pong", (data) => socket.send(`pong ${data}`));
}

const behaviours = {
  "/echo": (socket) => echo(socket),
  "/obey": (socket, _query, record) => obey(socket, record),
  "/flood": flood,
  "/headers": (socket, _query, _record, request) =>
    socket.send(JSON.stringify({ ...request.headers, target: request.url })),
  "/stalled": (socket, _query, record) => {
    socket.pause();
    socket.on("message", (data) => record.log.push(`${data.readInt32BE()}`));
  },
  // The bytes leave in one packet with the handshake's reply.
  "/raw": (_socket, query, _record, request) => {
    request.socket.write(Buffer.from(query.get("hex"), "hex"));
    if (query.has("end")) request.socket.end();
  },
};

const sockets = new WebSocketServer({
  noServer: true,
  maxPayload: 0,
  perMessageDeflate: true,
  handleProtocols: (offered) => (offered.has("chat.v2") ? "chat.v2" : false),
});

sockets.on("headers", (headers, request) => {
  const query = urlOf(request).searchParams;
  headers.push(...query.getAll("header"));
});

function urlOf(request) {
  return new URL(request.url, "http://localhost");
}

function refuse(tcp, status, body) {
  tcp.end(`HTTP/1.1 ${status} No\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
}

function upgrade(request, tcp, head) {
  const { pathname, searchParams: query } = urlOf(request);
  const record = recordOf(query);
  tcp.on("error", () => {});
  if (query.has("token")) {
    // Each token opens one connection.
    const wanted = `Bearer ${query.get("token")}${record.connections + 1}`;
    if (request.headers.authorization !== wanted) return refuse(tcp, 401, '{"message":"expired"}');
  }
  if (record.connections >= Number(query.get("most") ?? Number.POSITIVE_INFINITY)) return refuse(tcp, 503, "{}");
  tcp.cork();
  sockets.handleUpgrade(request, tcp, head, (socket) => {
    record.connections++;
    record.sockets.push(socket);
    socket.on("error", () => {});
    socket.on("close", (code, reason) => record.log.push(`closed ${code} ${reason}`.trim()));
    behaviours[pathname](socket, query, record, request);
  });
  tcp.uncork();
}

function answer(request, response) {
  const { pathname, searchParams: query } = urlOf(request);
  const record = recordOf(query);
  if (pathname === "/resume") {
    for (const socket of record.sockets) socket.resume();
  }
  response.end(JSON.stringify(pathname === "/sent" ? record.sent : record.log));
}

const pem = readFileSync(pemFile);
https
  .createServer({ cert: pem, key: pem }, answer)
  .on("upgrade", upgrade)
  .listen(port, "127.0.0.2", () => http.createServer(answer).on("upgrade", upgrade).listen(port, "127.0.0.1"));
