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
 * Keeps a working connection to Redis. After a failure it rests: commands fail at once, while new connections are tried
 * in the background. No call ever waits to learn whether Redis is back.
 */
@BeyondAndroid26
final class RedisLink {
    private static final Duration REST = Duration.ofSeconds(1);
    /** For so long after connecting began, a command waits for the connection. */
    private static final Duration GRACE = Duration.ofSeconds(1);
    /** A slower attempt counts as failed, but its connection is still taken if it is the first to work. */
    private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(5);

    private static final int BACKLOG_BATCH = 100;

    private final Connector connector;
    private final OutageLog log;
    private final Backlog backlog = new Backlog();

    /** Pending while connecting, and failed while resting or closed. */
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
        link.attempt();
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
            last = working();
            fail(new IOException("The Redis store is closed"));
        }
        connector.close(last);
    }

    private synchronized CompletionStage<RedisConnection> connection() {
        RedisConnection working = working();
        if (working != null && !working.isOpen()) {
            // Servers and proxies close idle connections, so this is an outage only if connecting fails.
            current = new CompletableFuture<>();
            connectingSince = System.nanoTime();
            var unused = working.close();
            attempt();
        }
        if (!current.isDone() && System.nanoTime() - connectingSince > GRACE.toNanos()) {
            return CompletableFuture.failedFuture(new IOException("Redis has not answered yet"));
        }
        return current;
    }

    private CompletableFuture<Object> send(RedisConnection connection, Command command) {
        return connection.send(command).whenComplete((answer, failure) -> {
            if (failure == null) {
                backlog.settle(command);
            } else if (RedisConnection.isRefusal(failure) && command.script != Script.INVALIDATE) {
                log.refused(failure);
            } else {
                // A Redis that refuses an invalidation would serve outdated entries.
                broke(connection, command, failure);
            }
        });
    }

    private void broke(RedisConnection connection, Command command, Throwable failure) {
        synchronized (this) {
            if (!connection.equals(working())) {
                return;
            }
            probedKey = command.key;
            log.down(failure);
            rest(failure);
        }
        var unused = connection.close();
    }

    private synchronized void attempt() {
        if (needsConnection()) {
            var unused = TimeLimit.on(CompletableFuture.runAsync(this::connect, Workers.POOL), ATTEMPT_LIMIT)
                    .whenComplete((connected, failure) -> {
                        if (failure != null) {
                            attemptFailed(failure);
                        }
                    });
        }
    }

    private synchronized void attemptFailed(Throwable failure) {
        if (!needsConnection()) {
            return;
        }
        // A JVM that is starting can be slow to connect. The next attempt shows whether anything is wrong, and what.
        boolean isFirstAttempt = !current.isDone();
        if (!(isFirstAttempt && TimeLimit.wasExceeded(failure))) {
            log.down(failure);
        }
        rest(failure);
    }

    private void connect() {
        RedisConnection connection = connector.open();
        boolean isTaken = false;
        try {
            connection.send(new Command(Script.PROBE, List.of(probedKey))).join();
            clearBacklog(connection);
            isTaken = take(connection);
        } finally {
            if (!isTaken) {
                var unused = connection.close();
            }
        }
    }

    private void clearBacklog(RedisConnection connection) {
        List<Command> commands = backlog.commands();
        for (int from = 0; from < commands.size(); from += BACKLOG_BATCH) {
            CompletableFuture<?>[] batch =
                    commands.subList(from, Math.min(commands.size(), from + BACKLOG_BATCH)).stream()
                            .map(command -> send(connection, command))
                            .toArray(CompletableFuture<?>[]::new);
            CompletableFuture.allOf(batch).join();
        }
    }

    private synchronized boolean take(RedisConnection connection) {
        if (!needsConnection()) {
            return false;
        }
        CompletableFuture<RedisConnection> awaited = current;
        current = CompletableFuture.completedFuture(connection);
        log.up();
        // What was invalidated while the backlog was cleared goes out ahead of any read.
        for (Command command : backlog.commands()) {
            var unused = send(connection, command);
        }
        awaited.complete(connection);
        return true;
    }

    private void rest(Throwable failure) {
        fail(new IOException("Redis is out of use until the store has reconnected", failure));
        RealTime.INSTANCE.schedule(REST, this::attempt);
    }

    private void fail(IOException reason) {
        CompletableFuture<RedisConnection> awaited = current;
        current = CompletableFuture.failedFuture(reason);
        awaited.completeExceptionally(reason);
    }

    private boolean needsConnection() {
        return !closed && working() == null;
    }

    private @Nullable RedisConnection working() {
        return current.isDone() && !current.isCompletedExceptionally() ? current.join() : null;
    }
}
