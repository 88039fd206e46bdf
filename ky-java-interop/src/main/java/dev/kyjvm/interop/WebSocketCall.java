package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.KyException;
import dev.kyjvm.internal.bridge.OpenWebSocket;
import dev.kyjvm.internal.bridge.PreparedWebSocket;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A WebSocket that has not been opened. It is immutable, and each {@link #open} makes a session of its own.
 *
 * <pre>{@code
 * try (WebSocketSession chat = api.webSocket("chat").open().join()) {
 *     chat.send("hello").join();
 *     System.out.println(chat.receive().join().text());
 * }
 * }</pre>
 */
@CheckReturnValue
public final class WebSocketCall {
    private final PreparedWebSocket prepared;
    private final @Nullable BiConsumer<OpenWebSocket, KyException> onReconnect;

    WebSocketCall(PreparedWebSocket prepared, @Nullable BiConsumer<OpenWebSocket, KyException> onReconnect) {
        this.prepared = prepared;
        this.onReconnect = onReconnect;
    }

    /**
     * A copy that opens a new connection when one is lost, with back-off and fresh credentials. The handler runs on a
     * worker thread after each such connection has opened, and may block. It is given the session and the loss.
     *
     * <p>Until it returns, only the handler sends on the new connection and reads from it. An exception from it ends the
     * session.
     */
    public WebSocketCall onReconnect(BiConsumer<WebSocketSession, KyException> handler) {
        Objects.requireNonNull(handler, "handler");
        return new WebSocketCall(prepared, (socket, loss) -> handler.accept(new WebSocketSession(socket), loss));
    }

    /**
     * Sends the handshake, which is retried like any GET. A refusal fails the future with an {@link
     * dev.kyjvm.HttpStatusException HttpStatusException}. The session is yours to close.
     */
    public CompletableFuture<WebSocketSession> open() {
        return prepared.start(onReconnect, WebSocketSession::new);
    }
}
