package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.android.BeyondAndroid26;
import io.lettuce.core.RedisChannelHandler;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.async.RedisScriptingAsyncCommands;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;

/** One connection to a Redis server or cluster, on which each command has a second to be answered. */
@BeyondAndroid26
final class RedisConnection {
    private static final Duration TIMEOUT = Duration.ofSeconds(1);
    private static final Pattern CANNOT_SERVE = Pattern.compile(
            "\\b(READONLY|LOADING|BUSY|NOAUTH|WRONGPASS|MASTERDOWN|CLUSTERDOWN|MOVED|MISCONF|NOREPLICAS)\\b");

    private final StatefulConnection<byte[], byte[]> connection;
    private final RedisScriptingAsyncCommands<byte[], byte[]> commands;

    RedisConnection(
            StatefulConnection<byte[], byte[]> connection, RedisScriptingAsyncCommands<byte[], byte[]> commands) {
        this.connection = connection;
        this.commands = commands;
    }

    /** Whether Redis has turned down one command and would take others, as when it is full. */
    static boolean isRefusal(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return cause instanceof RedisCommandExecutionException
                && !CANNOT_SERVE.matcher(String.valueOf(cause.getMessage())).find();
    }

    /** Gives bytes or null for {@link Script#GET}, and a Long for the others. */
    CompletableFuture<Object> send(Command command) {
        ScriptOutputType type = command.script == Script.GET ? ScriptOutputType.VALUE : ScriptOutputType.INTEGER;
        try {
            return TimeLimit.on(commands.eval(command.script.text, type, command.keys, command.arguments), TIMEOUT);
        } catch (RuntimeException notSent) {
            return CompletableFuture.failedFuture(notSent);
        }
    }

    boolean isOpen() {
        return connection.isOpen();
    }

    CompletableFuture<Void> close() {
        // Lettuce may have closed it, and warns of a second close.
        boolean isClosed = connection instanceof RedisChannelHandler<?, ?> handler && handler.isClosed();
        return isClosed ? CompletableFuture.completedFuture(null) : connection.closeAsync();
    }
}
