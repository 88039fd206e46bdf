package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.threads.Workers;
import java.net.Socket;
import java.util.Map;
import java.util.WeakHashMap;
import okhttp3.Connection;
import org.jspecify.annotations.Nullable;

/** An HTTP/2 connection. A retired one is closed when its last call ends, which frees a write that is stuck on it. */
final class SharedConnection {
    final Liveness liveness = new Liveness(System::nanoTime);

    /** Null in the pool of the user's client, which may have calls that we do not see. */
    private final @Nullable Socket ownSocket;

    private int calls;
    private boolean isRetired;
    private boolean isClosed;

    private SharedConnection(@Nullable Socket ownSocket) {
        this.ownSocket = ownSocket;
    }

    /** The HTTP/2 connections of one pool. */
    static final class Registry {
        private final Map<Connection, SharedConnection> known = new WeakHashMap<>();
        private final boolean ownsPool;

        Registry(boolean ownsPool) {
            this.ownsPool = ownsPool;
        }

        synchronized void retire() {
            known.values().forEach(SharedConnection::retire);
        }

        synchronized SharedConnection of(Connection connection) {
            return known.computeIfAbsent(connection, key -> new SharedConnection(ownsPool ? key.socket() : null));
        }
    }

    synchronized void enter() throws StaleConnections.Found {
        if (isClosed) {
            throw new StaleConnections.Found();
        }
        calls++;
    }

    synchronized void leave() {
        calls--;
        closeIfDue();
    }

    synchronized void retire() {
        isRetired = true;
        closeIfDue();
    }

    private void closeIfDue() {
        Socket socket = ownSocket;
        if (socket != null && isRetired && calls == 0 && !isClosed) {
            isClosed = true;
            Workers.POOL.execute(() -> Sockets.abort(socket));
        }
    }
}
