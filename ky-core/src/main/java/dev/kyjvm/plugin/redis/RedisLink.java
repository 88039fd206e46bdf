package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.threads.RealTime;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a working connection to Redis. After a failure, commands fail at once, while new connections are tried
 * in the background. No call ever waits to learn whether Redis is back.
 */
@BeyondAndroid26
final class RedisLink {
    private static final Duration RECONNECT_DELAY = Duration.ofSeconds(1);
    /** Commands wait for a new connection only this long after connecting began. */
    private static final Duration WAIT_FOR_CONNECTION = Duration.ofSeconds(1);
    /** A slower attempt counts as failed, but its connection is still taken if it is the first to work. */
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

    private static final int BACKLOG_BATCH = 100;

    private final Connector connector;
    private final OutageLog log;
    private final Backlog backlog = new Backlog();

    /** Pending while connecting, and failed during an outage or once closed. */
    private CompletableFuture<RedisConnection> current = new CompletableFuture<>();

    private long connectingSince = System.nanoTime();
    private boolean closed;
    /** The key that failed last. In a cluster, it is that key's node which must answer again. */
    private volatile String probedKey;

    private RedisLink(Connector connector, String keyPrefix, String firstProbedKey) {
        this.connector = connector;
        this.log = new OutageLog(keyPrefix);
        this.probedKey = firstProbedKey;
    }

    static RedisLink open(Connector connector, String keyPrefix, String firstProbedKey) {
        RedisLink link = new RedisLink(connector, keyPrefix, firstProbedKey);
        link.startConnecting();
        return link;
    }

    CompletionStage<Object> run(Command command) {
        return connection().thenCompose(connection -> send(connection, command));
    }

    /** Where an outage makes the command fail, it is sent again before the store is back in use. */
    CompletionStage<Object> runEventually(Command command) {
        if (!backlog.add(command)) {
            log.lostInvalidation();
        }
        return run(command);
    }

    void close() {
        RedisConnection last;
        synchronized (this) {
            closed = true;
            last = liveConnection();
            failCommandsWith(new IOException("The Redis store is closed"));
        }
        connector.close(last);
    }

    private synchronized CompletionStage<RedisConnection> connection() {
        RedisConnection working = liveConnection();
        if (working != null && !working.isOpen()) {
            // Servers and proxies close idle connections, so this is an outage only if connecting fails.
            current = new CompletableFuture<>();
            connectingSince = System.nanoTime();
            var unused = working.close();
            startConnecting();
        }
        if (!current.isDone() && System.nanoTime() - connectingSince > WAIT_FOR_CONNECTION.toNanos()) {
            return CompletableFuture.failedFuture(new IOException("Redis has not answered yet"));
        }
        return current;
    }

    private CompletableFuture<Object> send(RedisConnection connection, Command command) {
        return connection.send(command).whenComplete((answer, failure) -> {
            if (failure == null) {
                backlog.confirm(command);
            } else if (RedisConnection.isRefusal(failure) && command.script != Script.INVALIDATE) {
                log.refused(failure);
            } else {
                // A Redis that refuses an invalidation would serve outdated entries.
                dropConnection(connection, command, failure);
            }
        });
    }

    private void dropConnection(RedisConnection connection, Command command, Throwable failure) {
        synchronized (this) {
            if (!connection.equals(liveConnection())) {
                return;
            }
            probedKey = command.key;
            log.down(failure);
            reconnectLater(failure);
        }
        var unused = connection.close();
    }

    private synchronized void startConnecting() {
        if (needsConnection()) {
            var unused = TimeLimit.on(CompletableFuture.runAsync(this::connect, Workers.POOL), CONNECT_TIMEOUT)
                    .whenComplete((connected, failure) -> {
                        if (failure != null) {
                            connectingFailed(failure);
                        }
                    });
        }
    }

    private synchronized void connectingFailed(Throwable failure) {
        if (!needsConnection()) {
            return;
        }
        // A JVM that is starting can be slow to connect. The next attempt shows whether anything is wrong, and what.
        boolean isFirstAttempt = !current.isDone();
        if (!(isFirstAttempt && TimeLimit.wasExceeded(failure))) {
            log.down(failure);
        }
        reconnectLater(failure);
    }

    private void connect() {
        RedisConnection connection = connector.open();
        boolean isAdopted = false;
        try {
            connection.send(new Command(Script.PROBE, List.of(probedKey))).join();
            resendBacklog(connection);
            isAdopted = adopt(connection);
        } finally {
            if (!isAdopted) {
                var unused = connection.close();
            }
        }
    }

    private void resendBacklog(RedisConnection connection) {
        List<Command> commands = backlog.commands();
        for (int from = 0; from < commands.size(); from += BACKLOG_BATCH) {
            CompletableFuture<?>[] batch =
                    commands.subList(from, Math.min(commands.size(), from + BACKLOG_BATCH)).stream()
                            .map(command -> send(connection, command))
                            .toArray(CompletableFuture<?>[]::new);
            CompletableFuture.allOf(batch).join();
        }
    }

    private synchronized boolean adopt(RedisConnection connection) {
        if (!needsConnection()) {
            return false;
        }
        CompletableFuture<RedisConnection> awaited = current;
        current = CompletableFuture.completedFuture(connection);
        log.up();
        // What was invalidated while the backlog was resent goes out ahead of any read.
        for (Command command : backlog.commands()) {
            var unused = send(connection, command);
        }
        awaited.complete(connection);
        return true;
    }

    private void reconnectLater(Throwable failure) {
        failCommandsWith(new IOException("Redis is out of use until the store has reconnected", failure));
        RealTime.INSTANCE.schedule(RECONNECT_DELAY, this::startConnecting);
    }

    private void failCommandsWith(IOException reason) {
        CompletableFuture<RedisConnection> awaited = current;
        current = CompletableFuture.failedFuture(reason);
        awaited.completeExceptionally(reason);
    }

    private boolean needsConnection() {
        return !closed && liveConnection() == null;
    }

    private @Nullable RedisConnection liveConnection() {
        return current.isDone() && !current.isCompletedExceptionally() ? current.join() : null;
    }
}
