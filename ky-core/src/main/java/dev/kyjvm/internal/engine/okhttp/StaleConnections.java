package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import okhttp3.Connection;
import okhttp3.Protocol;
import okio.BufferedSource;

/**
 * Finds out, before anything is written, that the server has closed or spoilt a pooled HTTP/1 connection. OkHttp would
 * write, and then could only fail or send the request twice.
 */
final class StaleConnections {
    /**
     * A connection that was in use this recently is not checked before a GET, nor where a check takes a millisecond.
     */
    private static final long TRUSTED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Map<Connection, Long> lastUses = Collections.synchronizedMap(new WeakHashMap<>());

    /** Nothing was written, so the request can go out on another connection. */
    static final class Found extends IOException {
        private static final long serialVersionUID = 1L;

        Found() {
            super("the server had closed the pooled connection");
        }
    }

    void check(Connection connection, String method) throws IOException {
        if (connection.protocol() == Protocol.HTTP_1_1 || connection.protocol() == Protocol.HTTP_1_0) {
            long now = System.nanoTime();
            Long lastUse = lastUses.put(connection, now);
            boolean trusted = lastUse == null
                    || (now - lastUse < TRUSTED_NANOS
                            && (method.equals("GET") || connection.socket().getChannel() == null));
            if ((lastUse != null && hasLeftovers(connection)) || (!trusted && hasSpoken(connection.socket()))) {
                connection.socket().close();
                throw new Found();
            }
        }
    }

    /** What a server sent beyond its last reply would be read as the next reply. */
    private static boolean hasLeftovers(Connection connection) {
        BufferedSource input = ConnectionBuffers.inputOf(connection);
        try {
            return (input != null && input.getBuffer().size() > 0)
                    || connection.socket().getInputStream().available() > 0;
        } catch (IOException closed) {
            return true;
        }
    }

    /** Between two exchanges a server sends nothing, unless it is closing the connection. */
    private static boolean hasSpoken(Socket socket) {
        SocketChannel channel = socket.getChannel();
        try {
            if (channel == null) {
                return speaksWithinAMoment(socket);
            }
            channel.configureBlocking(false);
            int count = channel.read(ByteBuffer.allocate(1));
            channel.configureBlocking(true);
            return count != 0;
        } catch (IOException reset) {
            return true;
        }
    }

    private static boolean speaksWithinAMoment(Socket socket) throws IOException {
        int limit = socket.getSoTimeout();
        socket.setSoTimeout(1);
        try {
            var unused = socket.getInputStream().read();
            return true;
        } catch (SocketTimeoutException silent) {
            socket.setSoTimeout(limit);
            return false;
        }
    }
}
