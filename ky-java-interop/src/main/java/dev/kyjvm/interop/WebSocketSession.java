package dev.kyjvm.interop;

import dev.kyjvm.WebSocketClose;
import dev.kyjvm.WebSocketMessage;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.OpenWebSocket;
import dev.kyjvm.json.TypeRef;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An open WebSocket. It is thread-safe, and each incoming message goes to one reader.
 *
 * <pre>{@code
 * try (WebSocketSession feed = api.webSocket("orders").open().join()) {
 *     feed.send("subscribe").join();
 *     feed.jsonMessages(Order.class).forEach(System.out::println).join();
 * }
 * }</pre>
 *
 * <p>The messages end when the server closes normally. Another close code is a {@link
 * dev.kyjvm.WebSocketClosedException WebSocketClosedException}, and a lost connection a {@link
 * dev.kyjvm.NetworkException NetworkException}. Either comes after the messages that arrived before it.
 */
public final class WebSocketSession implements AutoCloseable {
    private final OpenWebSocket socket;

    WebSocketSession(OpenWebSocket socket) {
        this.socket = socket;
    }

    /** The subprotocol that the server has chosen, or null if it chose none. */
    public @Nullable String subprotocol() {
        return socket.getSubprotocol();
    }

    /** The reply to the latest handshake, with status 101 and the server's headers. */
    public Response handshake() {
        return socket.getHandshake();
    }

    /**
     * Sends a text message. Messages leave in the order of these calls. The future completes when the connection has
     * taken the message, and so waits for a slow server. Cancelling it takes back a message that is still waiting.
     *
     * @throws IllegalStateException if 16 MiB are waiting already, where each message counts 512 bytes more
     * @throws IllegalArgumentException if the text has half of a surrogate pair
     */
    public CompletableFuture<Void> send(String text) {
        return socket.text(text).start();
    }

    /** Like {@link #send(String)}, for a binary message. The bytes are copied. */
    public CompletableFuture<Void> send(byte[] bytes) {
        return socket.bytes(bytes).start();
    }

    /** Like {@link #send(String)}, with the value as JSON. */
    public CompletableFuture<Void> sendJson(@Nullable Object value) {
        return socket.json(Body.json(value)).start();
    }

    /** Like {@link #sendJson(Object)}, and writes the value as that type. */
    public CompletableFuture<Void> sendJson(@Nullable Object value, TypeRef<?> type) {
        return socket.json(Body.json(value, type)).start();
    }

    /**
     * The next message. After a normal close the future fails with a {@link dev.kyjvm.WebSocketClosedException
     * WebSocketClosedException}. If it is cancelled or times out, the message stays for the next reader.
     */
    public CompletableFuture<WebSocketMessage> receive() {
        return socket.messages().startOne();
    }

    /** Like {@link #receive()}, and reads the message as in {@link #jsonMessages(Class)}. */
    public <T> CompletableFuture<T> receiveJson(Class<T> type) {
        return receiveJson(TypeRef.of(type));
    }

    /** Like {@link #receiveJson(Class)}, for a generic type. */
    public <T extends @Nullable Object> CompletableFuture<T> receiveJson(TypeRef<T> type) {
        return socket.jsonMessages(type).startOne();
    }

    /** The messages from now on. A reader that leaves early does not close the session, and the next one goes on. */
    public Items<WebSocketMessage> messages() {
        return new Items<>(socket.messages().asStream());
    }

    /**
     * Like {@link #messages()}, and reads each as JSON. One that is malformed or does not fit fails this reading, unless
     * {@code skipUndecodable} is set. The session stays open.
     */
    public <T> Items<T> jsonMessages(Class<T> type) {
        return jsonMessages(TypeRef.of(type));
    }

    /** Like {@link #jsonMessages(Class)}, for a generic type. */
    public <T extends @Nullable Object> Items<T> jsonMessages(TypeRef<T> type) {
        return new Items<>(socket.jsonMessages(type).asStream());
    }

    /** Completes with the server's close when the session has ended normally, and fails when the session does. */
    public CompletableFuture<WebSocketClose> closed() {
        return socket.closed();
    }

    /**
     * Sends the messages that are waiting, and then a close. It does not block, and the future is as {@link #closed()}.
     *
     * @param code 1000, 1001, 1008, 1011, or from 3000 to 4999
     * @param reason at most 123 bytes of UTF-8
     * @throws IllegalArgumentException for any other code or reason
     */
    public CompletableFuture<WebSocketClose> close(int code, String reason) {
        return socket.startClose(code, reason);
    }

    /**
     * Closes with code 1000, and blocks until the server has answered. An interrupt aborts the session.
     *
     * @throws dev.kyjvm.KyException if the session has failed or a message was not sent, and no reader has seen that
     */
    @Override
    public void close() {
        socket.finishBlocking();
    }

    /** Ends the session without sending the messages that are waiting. Their futures, and any reader, are cancelled. */
    public void abort() {
        socket.abort();
    }
}
