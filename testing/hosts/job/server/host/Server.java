package host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** The JDK's server on loopback, with and without TLS. */
public final class Server implements AutoCloseable {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private final HttpServer plain = HttpServer.create(LOOPBACK, 0);
    private final HttpsServer secure = HttpsServer.create(LOOPBACK, 0);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger flakyCalls = new AtomicInteger();
    private final Semaphore stalled = new Semaphore(0);

    public Server() throws IOException, GeneralSecurityException {
        char[] password = "password".toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(new File(System.getProperty("host.tls"), "server.p12"), password), password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        for (HttpServer server : List.of(plain, secure)) {
            server.setExecutor(threads);
            server.createContext("/", this::answer);
            server.start();
        }
    }

    public List<String> origins() {
        return List.of(
                "http://127.0.0.1:" + plain.getAddress().getPort(),
                "https://127.0.0.1:" + secure.getAddress().getPort());
    }

    public void awaitStalledRequest() throws InterruptedException {
        if (!stalled.tryAcquire(1, TimeUnit.MINUTES)) {
            throw new AssertionError("No request arrived");
        }
    }

    @Override
    public void close() {
        plain.stop(0);
        secure.stop(0);
        threads.shutdownNow();
    }

    private void answer(HttpExchange exchange) throws IOException {
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        switch (exchange.getRequestURI().getPath()) {
            case "/echo" -> send(exchange, 200, body);
            case "/header" ->
                send(
                        exchange,
                        200,
                        String.valueOf(exchange.getRequestHeaders()
                                .getFirst(exchange.getRequestURI().getQuery())));
            case "/flaky" -> send(exchange, flakyCalls.incrementAndGet() % 2 == 0 ? 200 : 503, "second time");
            case "/users" -> send(exchange, 200, "{\"id\":1,\"name\":\"Ada\"}\n{\"id\":2,\"name\":\"Bo\"}\n");
            case "/profile" -> {
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                send(exchange, 200, "{\"id\":1}");
            }
            case "/stall" -> stalled.release();
            case "/silent" -> {}
            default -> send(exchange, 404, "no such page");
        }
    }

    private static void send(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }
}
