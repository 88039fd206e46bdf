package dev.kyjvm.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** A tiny API on loopback. Its /flaky fails every other time, and its /orders always. */
final class DemoServer implements AutoCloseable {
    private static final String ADA = "{\"id\":7,\"name\":\"Ada\"}";

    private static final String PIECE = "x".repeat(100_000);
    private static final int PIECES = 10;

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private boolean healthy = true;

    DemoServer() throws IOException {
        server.createContext("/", this::route);
        server.start();
    }

    String baseUrl() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void route(HttpExchange exchange) throws IOException {
        switch (exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath()) {
            case "POST /users", "GET /me" -> reply(exchange, 200, ADA);
            case "GET /users" -> reply(exchange, 200, "[" + ADA + "]");
            case "GET /users/7/repos" -> reply(exchange, 200, "[{\"name\":\"engine\"}]");
            case "GET /flaky" -> {
                healthy = !healthy;
                reply(exchange, healthy ? 200 : 503, "{\"healthy\":" + healthy + "}");
            }
            case "GET /orders" -> {
                String sent = exchange.getRequestHeaders().getFirst("Authorization");
                reply(exchange, 503, "{\"message\":\"no database is free for " + sent + "\"}");
            }
            case "GET /big.iso" ->
                trickle(
                        exchange,
                        "application/octet-stream",
                        PIECES * PIECE.length(),
                        Collections.nCopies(PIECES, PIECE));
            case "POST /chat" ->
                trickle(
                        exchange,
                        "text/event-stream",
                        0,
                        Stream.of("{\"text\":\"One \"}", "{\"text\":\"token \"}", "{\"text\":\"at a time.\"}", "[DONE]")
                                .map(data -> "data: " + data + "\n\n")
                                .toList());
            default -> reply(exchange, 404, "{\"title\":\"No such user\"}");
        }
    }

    private static void reply(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders()
                .set("Content-Type", status == 404 ? "application/problem+json" : "application/json");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    /** Pauses between the pieces, so that they can be seen to arrive. A length of 0 means chunked. */
    private static void trickle(HttpExchange exchange, String type, int length, List<String> pieces)
            throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(200, length);
        try (exchange) {
            for (String piece : pieces) {
                Thread.sleep(60);
                exchange.getResponseBody().write(piece.getBytes(StandardCharsets.UTF_8));
                exchange.getResponseBody().flush();
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }
}
