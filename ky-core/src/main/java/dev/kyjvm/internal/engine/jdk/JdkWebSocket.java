package dev.kyjvm.internal.engine.jdk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.WebSocketFrame;
import dev.kyjvm.engine.WebSocketFrame.Kind;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.ListenedWebSocket;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.format.bytes.Buffers;
import java.net.ProtocolException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A WebSocket of the JDK's client, which answers pings by itself. */
@BeyondAndroid26
final class JdkWebSocket extends ListenedWebSocket {
    private static final int PROXY_REFUSAL = 407;
    private static final int NO_CLOSE_FRAME = 1006;
    private static final int POLICY = 1008;

    private final EngineRequest request;
    private final @Nullable ProxyServer proxy;
    private final SharedClient shared;
    private final JdkProgress progress;
    private final CompletableFuture<Boolean> aborted = new CompletableFuture<>();
    private final CompletableFuture<Boolean> lastFrame = new CompletableFuture<>();
    private volatile Map<String, List<String>> seenHeaders = Collections.emptyMap();
    private volatile @Nullable WebSocket socket;

    JdkWebSocket(EngineRequest request, @Nullable ProxyServer proxy, OpenExchanges exchanges, SharedClient shared) {
        super(exchanges);
        this.request = request;
        this.proxy = proxy;
        this.shared = shared;
        progress = new JdkProgress(request);
    }

    void start() {
        var unused = shared.ready().thenAccept(this::connect).whenComplete((ignored, thrown) -> {
            if (thrown != null) {
                head().completeExceptionally(thrown);
            }
        });
    }

    @Override
    public CompletableFuture<?> send(WebSocketFrame frame) {
        CompletableFuture<Boolean> sent = newSend();
        var unused = write(Objects.requireNonNull(socket), frame).whenComplete((ignored, thrown) -> {
            if (thrown == null) {
                sent.complete(true);
            } else {
                sent.completeExceptionally(Failures.describe("JDK", thrown));
            }
        });
        return sent;
    }

    @Override
    protected void onDemand() {
        Objects.requireNonNull(socket).request(1);
    }

    @Override
    protected void abort() {
        aborted.complete(true);
    }

    private void connect(HttpClient client) {
        if (head().isDone() || !progress.handOver(false)) {
            fail(BrokenReply.givenUp());
            return;
        }
        URI uri = shared.headerCapture.watchHandshake(JdkLimits.uri(request.url()), headers -> seenHeaders = headers);
        CompletableFuture<WebSocket> opening =
                JdkRequests.handshake(client, request, proxy).buildAsync(uri, new Listener());
        var unusedAbort = aborted.thenRun(() -> opening.cancel(true));
        var unused = opening.whenComplete((opened, thrown) -> {
            shared.headerCapture.forgetHandshake(uri);
            if (thrown == null) {
                socket = opened;
                head().complete(ResponseReceiver.headOf(101, seenHeaders, false));
            } else if (thrown.getCause() instanceof WebSocketHandshakeException refused) {
                onRefusal(refused.getResponse());
            } else if (!head().isDone()) {
                fail(progress.failed(thrown));
            }
        });
    }

    private void onRefusal(HttpResponse<?> reply) {
        if (reply.statusCode() == 101) {
            fail(BrokenReply.wrongHandshake());
        } else if (reply.statusCode() == PROXY_REFUSAL && proxy != null) {
            fail(progress.refusedTunnel());
        } else {
            // The client has decoded the body, so its length may differ from the one that was announced.
            endRefusal(reply.body() instanceof String text ? text.getBytes(UTF_8) : new byte[0], null);
            head().complete(ResponseReceiver.headOf(
                    reply.statusCode(), reply.headers().map(), false));
        }
    }

    private CompletableFuture<?> write(WebSocket open, WebSocketFrame frame) {
        ByteBuffer payload = ByteBuffer.wrap(frame.payload());
        return switch (frame.kind()) {
            case TEXT -> open.sendText(new String(frame.payload(), UTF_8), true);
            case BINARY -> open.sendBinary(payload, true);
            case PING -> open.sendPing(payload);
            case PONG -> open.sendPong(payload);
            case CLOSE ->
                open.sendClose(sendable(codeOf(frame)), reasonOf(frame))
                        .whenComplete((ignored, thrown) -> endIfClosed(open));
        };
    }

    /** The client keeps the codes for a broken or oversized message to itself. */
    private static int sendable(int code) {
        return code > 1001 && code < 1011 ? POLICY : code;
    }

    /** The client says nothing more once both sides have closed. */
    private void endIfClosed(WebSocket open) {
        if (open.isInputClosed()) {
            var unused = lastFrame.thenRun(() -> fail(BrokenReply.lostWebSocket()));
        }
    }

    @BeyondAndroid26
    private final class Listener implements WebSocket.Listener {
        @Override
        public void onOpen(WebSocket opened) {
            var unused = aborted.thenRun(opened::abort);
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean isLast) {
            return deliverPart(Kind.TEXT, text.toString().getBytes(UTF_8), isLast);
        }

        @Override
        public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer bytes, boolean isLast) {
            return deliverPart(Kind.BINARY, Buffers.copy(bytes), isLast);
        }

        @Override
        public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
            return deliverPart(Kind.PONG, Buffers.copy(payload), true);
        }

        /** The stage that it returns keeps the client from answering, which is the library's job. */
        @Override
        public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            if (code == NO_CLOSE_FRAME) {
                fail(BrokenReply.lostWebSocket());
            } else {
                deliver(closeFrame(code, reason));
            }
            lastFrame.complete(true);
            return new CompletableFuture<>();
        }

        @Override
        public void onError(WebSocket from, Throwable error) {
            fail(error instanceof ProtocolException ? BrokenReply.brokenFrame() : Failures.describe("JDK", error));
        }

        private @Nullable CompletionStage<?> deliverPart(Kind kind, byte[] payload, boolean isLast) {
            deliver(isLast ? WebSocketFrame.of(kind, payload) : WebSocketFrame.ofPart(kind, payload));
            return null;
        }
    }
}
