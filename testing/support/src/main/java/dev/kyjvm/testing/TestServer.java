package dev.kyjvm.testing;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javax.net.ServerSocketFactory;

/** An HTTP/1.1 server on a loopback socket that sends exactly what it is told, valid or not. */
public final class TestServer implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ServerSocket listener;
    private final Function<Received, Reply> script;
    private final List<Received> received = new CopyOnWriteArrayList<>();
    private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Boolean> acceptingEnded = new CompletableFuture<>();
    private final AtomicInteger accepted = new AtomicInteger();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "test-server");
        thread.setDaemon(true);
        return thread;
    });

    private TestServer(ServerSocket listener, Function<Received, Reply> script) {
        this.listener = listener;
        this.script = script;
    }

    /** One reply for each request; the last repeats. */
    public static TestServer start(Reply... replies) {
        AtomicInteger count = new AtomicInteger();
        return start(request -> replies[Math.min(count.getAndIncrement(), replies.length - 1)]);
    }

    public static TestServer start(Function<Received, Reply> script) {
        return start(ServerSocketFactory.getDefault(), script);
    }

    public static TestServer start(ServerSocketFactory sockets, Function<Received, Reply> script) {
        return start(sockets, InetAddress.getLoopbackAddress(), script);
    }

    public static TestServer start(ServerSocketFactory sockets, InetAddress address, Function<Received, Reply> script) {
        try {
            TestServer server = new TestServer(sockets.createServerSocket(0, 512, address), script);
            server.threads.execute(server::acceptAll);
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return listener.getLocalPort();
    }

    public String origin() {
        return "http://127.0.0.1:" + port();
    }

    public String url(String path) {
        return origin() + path;
    }

    public List<Received> received() {
        return List.copyOf(received);
    }

    public int connectionsAccepted() {
        return accepted.get();
    }

    public void awaitRequests(int count) throws InterruptedException {
        await(count + " requests", () -> received.size() >= count);
    }

    /** Waits until no connection is left. The server itself closes one only after a raw or streamed reply. */
    public void awaitClientClose() throws InterruptedException {
        await("the client to close its connections", connections::isEmpty);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        // Until a pending accept has returned, the port stays bound and can still take a connection.
        acceptingEnded.join();
        threads.shutdownNow();
        for (Socket connection : connections) {
            connection.close();
        }
    }

    private synchronized void await(String what, BooleanSupplier condition) throws InterruptedException {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            long left = end - System.nanoTime();
            if (left <= 0) {
                throw new AssertionError("Waited in vain for " + what);
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    private synchronized void announce() {
        notifyAll();
    }

    private void acceptAll() {
        try {
            while (true) {
                Socket connection = listener.accept();
                connections.add(connection);
                accepted.incrementAndGet();
                threads.execute(() -> serve(connection));
            }
        } catch (IOException closed) {
            // Closing the listener is how this loop ends.
        } finally {
            acceptingEnded.complete(true);
        }
    }

    /** Waits in a read, so that a client that hangs up during the delay is seen at once. */
    private static void pause(Socket connection, InputStream in, Duration delay)
            throws IOException, InterruptedException {
        if (delay.toMillis() == 0) {
            return;
        }
        long end = System.nanoTime() + delay.toNanos();
        connection.setSoTimeout(Math.toIntExact(delay.toMillis()));
        try {
            in.mark(1);
            if (in.read() < 0) {
                throw new EOFException();
            }
            in.reset();
        } catch (SocketTimeoutException stillThere) {
            // The client waited for the whole delay.
        }
        connection.setSoTimeout(0);
        TimeUnit.NANOSECONDS.sleep(end - System.nanoTime());
    }

    private void serve(Socket connection) {
        try (connection) {
            connection.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(connection.getInputStream());
            Reply reply;
            do {
                Received request = new Received(in);
                reply = script.apply(request);
                received.add(request);
                announce();
                pause(connection, in, reply.delay);
                reply.writeTo(connection.getOutputStream(), request.method());
            } while (reply.keepsConnection);
        } catch (IOException | InterruptedException ended) {
            // The client hung up, or the server is closing.
        } finally {
            connections.remove(connection);
            announce();
        }
    }
}
