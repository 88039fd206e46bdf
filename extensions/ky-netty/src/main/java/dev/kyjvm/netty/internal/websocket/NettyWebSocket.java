package dev.kyjvm.netty.internal.websocket;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.engine.WebSocketFrame;
import dev.kyjvm.netty.internal.connect.ConnectSettings;
import dev.kyjvm.netty.internal.connect.Destination;
import dev.kyjvm.netty.internal.connect.Dial;
import dev.kyjvm.netty.internal.connect.RouteSearch;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.Connection;
import dev.kyjvm.netty.internal.http.Http1Link;
import dev.kyjvm.netty.internal.http.NettyExchange;
import dev.kyjvm.netty.internal.threads.EventLoops;
import io.netty.channel.EventLoopGroup;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Dials, and sends the handshake as an ordinary exchange, which also reads a refusal. */
final class NettyWebSocket implements WebSocketExchange {
    private final EngineRequest request;
    private final NettyExchange handshake;
    private final FrameHandler frames = new FrameHandler();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

    NettyWebSocket(EngineRequest request, Consumer<NettyWebSocket> onClose) {
        this.request = request;
        handshake = new NettyExchange(request, unsent -> {});
        whenClosed(() -> onClose.accept(this));
    }

    void start(Destination destination, ConnectSettings settings, @Nullable EventLoopGroup usersLoops) {
        Dial dial = new Dial(destination, settings, new DialListener());
        dial.start(RouteSearch.start(destination, settings, () -> {
            EventLoops loops = EventLoops.borrow(usersLoops);
            whenClosed(loops::giveBack);
            return loops;
        }));
        whenClosed(dial::abort);
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return handshake.head();
    }

    @Override
    @SuppressWarnings("NullAway") // The compiler of JDK 17 hides the @Nullable of a type argument in another jar.
    public CompletableFuture<@Nullable ByteBuffer> read() {
        return handshake.read();
    }

    @Override
    public CompletableFuture<WebSocketFrame> receive() {
        return frames.receive();
    }

    @Override
    public CompletableFuture<?> send(WebSocketFrame frame) {
        return frames.send(frame);
    }

    @Override
    public void close() {
        handshake.close();
        frames.fail(closedExchange());
        closed.complete(true);
    }

    private void whenClosed(Runnable action) {
        var unused = closed.thenRun(action);
    }

    private static BrokenExchange closedExchange() {
        return new BrokenExchange("the exchange was closed");
    }

    private final class DialListener implements Dial.Listener {
        @Override
        public void progressed(Dial dial) {
            dial.reportTo(request.trace());
        }

        @Override
        public void opened(Dial dial, Connection connection) {
            connection.start(new NoPool());
            ((Http1Link) connection).addBeforeReplies(new Upgrade(handshake, frames, request.maxMessageSize()));
            connection.send(handshake, false);
            whenClosed(() -> connection.abort(closedExchange()));
        }

        @Override
        public void failed(Dial dial, Throwable failure) {
            handshake.failToDial(failure);
        }
    }
}
