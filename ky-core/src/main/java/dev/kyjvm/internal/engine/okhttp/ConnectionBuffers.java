package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.PrivateField;
import okhttp3.Connection;
import okio.BufferedSink;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** Reaches the buffers through which OkHttp reads and writes a connection, whoever made its socket. */
final class ConnectionBuffers {
    private static final PrivateField INPUT = new PrivateField(BufferedSource.class);
    private static final PrivateField OUTPUT = new PrivateField(BufferedSink.class);

    /** Newer versions of OkHttp keep the buffers one step further, in a socket of Okio. */
    private static final @Nullable PrivateField SOCKET = okioSocket();

    private ConnectionBuffers() {}

    /** Null where OkHttp's module is not open to this one. */
    static @Nullable BufferedSource inputOf(Connection connection) {
        return (BufferedSource) INPUT.valueIn(holderIn(connection));
    }

    static @Nullable BufferedSink outputOf(Connection connection) {
        return (BufferedSink) OUTPUT.valueIn(holderIn(connection));
    }

    private static Object holderIn(Connection connection) {
        Object socket = SOCKET == null ? null : SOCKET.valueIn(connection);
        return socket == null ? connection : socket;
    }

    private static @Nullable PrivateField okioSocket() {
        try {
            return new PrivateField(Class.forName("okio.Socket"));
        } catch (ClassNotFoundException olderOkio) {
            return null;
        }
    }
}
