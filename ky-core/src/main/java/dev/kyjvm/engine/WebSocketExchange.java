package dev.kyjvm.engine;

import java.util.concurrent.CompletableFuture;

/**
 * A WebSocket's handshake, and then its frames. {@link #head()} gives status 101 once the engine has checked the
 * server's {@code Sec-WebSocket-Accept}. Any other status is a refusal, whose body {@link #read()} gives.
 *
 * <p>The engine only moves frames. The library joins the parts of a message, checks its size and its UTF-8, sends and
 * answers pings, and closes. As for any exchange, no method blocks, the futures fail with an {@link
 * java.io.IOException}, and {@link #close()} drops the connection and fails those that are pending.
 */
public interface WebSocketExchange extends Exchange {
    /**
     * The next frame. It is asked for only when the last one has come, and the engine must stop reading its socket
     * while nobody asks. A large frame may be given in parts. A ping that the engine has answered itself is left out.
     *
     * <p>It fails when the connection has ended, also after a close frame. An engine that collects a whole frame must
     * fail with a {@link MessageTooLargeException} rather than collect more than the request's {@code maxMessageSize}.
     */
    CompletableFuture<WebSocketFrame> receive();

    /**
     * Sends a whole message or a control frame, also while a receive is pending. The next one is sent only when this
     * future has completed, which it must not do while the socket is full.
     *
     * @throws IllegalArgumentException if this engine cannot send such a message. The connection stays usable.
     */
    CompletableFuture<?> send(WebSocketFrame frame);

    /**
     * True for an engine that cannot send a ping on request. It then pings at {@link EngineRequest#pingInterval()}, and
     * fails {@link #receive()} when a pong is missing. False by default.
     */
    default boolean pingsByItself() {
        return false;
    }
}
