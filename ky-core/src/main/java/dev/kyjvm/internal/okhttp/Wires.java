package dev.kyjvm.internal.okhttp;

import dev.kyjvm.internal.net.PrivateField;
import okhttp3.Connection;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** Reaches the buffer through which OkHttp reads a connection, whoever made its socket. */
final class Wires {
    private static final PrivateField BUFFER = new PrivateField(BufferedSource.class);

    /** Newer versions of OkHttp keep the buffer one step further, in a socket of Okio. */
    private static final @Nullable PrivateField SOCKET = okioSocket();

    private Wires() {}

    /** Null where OkHttp's module is not open to this one. */
    static @Nullable BufferedSource inputOf(Connection connection) {
        Object socket = SOCKET == null ? null : SOCKET.valueIn(connection);
        return (BufferedSource) BUFFER.valueIn(socket == null ? connection : socket);
    }

    private static @Nullable PrivateField okioSocket() {
        try {
            return new PrivateField(Class.forName("okio.Socket"));
        } catch (ClassNotFoundException olderOkio) {
            return null;
        }
    }
}
