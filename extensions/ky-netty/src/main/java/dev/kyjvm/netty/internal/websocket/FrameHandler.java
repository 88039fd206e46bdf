package dev.kyjvm.netty.internal.websocket;

import dev.kyjvm.engine.MessageTooLargeException;
import dev.kyjvm.engine.WebSocketFrame;
import dev.kyjvm.engine.WebSocketFrame.Kind;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.Failures;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where the frames of the event loop meet the caller. The socket is read only while none of them waits. */
final class FrameHandler extends ChannelInboundHandlerAdapter {
    private final Deque<WebSocketFrame> waiting = new ArrayDeque<>();
    private @Nullable CompletableFuture<WebSocketFrame> asked;
    private @Nullable IOException failure;
    private volatile @Nullable Channel channel;
    private Kind messageKind = Kind.BINARY;

    synchronized CompletableFuture<WebSocketFrame> receive() {
        CompletableFuture<WebSocketFrame> frame = new CompletableFuture<>();
        if (!waiting.isEmpty()) {
            frame.complete(waiting.remove());
        } else if (failure != null) {
            frame.completeExceptionally(failure);
        } else {
            asked = frame;
            Objects.requireNonNull(channel).config().setAutoRead(true);
        }
        return frame;
    }

    CompletableFuture<?> send(WebSocketFrame frame) {
        ByteBuf payload = Unpooled.wrappedBuffer(frame.payload());
        Object outgoing = switch (frame.kind()) {
            case TEXT -> new TextWebSocketFrame(payload);
            case BINARY -> new BinaryWebSocketFrame(payload);
            case PING -> new PingWebSocketFrame(payload);
            case PONG -> new PongWebSocketFrame(payload);
            case CLOSE -> new CloseWebSocketFrame(true, 0, payload);
        };
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        Objects.requireNonNull(channel).writeAndFlush(outgoing).addListener(write -> {
            if (write.isSuccess()) {
                sent.complete(true);
            } else {
                sent.completeExceptionally(Failures.describe(write.cause()));
            }
        });
        return sent;
    }

    /** The reader first gets the frames that have arrived. Only the first failure counts. */
    void fail(IOException cause) {
        CompletableFuture<WebSocketFrame> taker;
        synchronized (this) {
            failure = failure == null ? cause : failure;
            taker = asked;
            asked = null;
        }
        if (taker != null) {
            taker.completeExceptionally(cause);
        }
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        channel = context.channel();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        var arrived = (io.netty.handler.codec.http.websocketx.WebSocketFrame) message;
        Kind kind = kindOf(arrived);
        byte[] payload = ByteBufUtil.getBytes(arrived.content());
        arrived.release();
        WebSocketFrame frame =
                arrived.isFinalFragment() ? WebSocketFrame.of(kind, payload) : WebSocketFrame.ofPart(kind, payload);
        CompletableFuture<WebSocketFrame> taker;
        synchronized (this) {
            taker = asked;
            asked = null;
            if (taker == null && failure == null) {
                waiting.add(frame);
                context.channel().config().setAutoRead(false);
            }
        }
        if (taker != null) {
            taker.complete(frame);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        boolean isShutDown = context.executor().isShuttingDown();
        fail(
                isShutDown
                        ? BrokenExchange.loopsShutDown()
                        : new BrokenExchange("the connection ended without a close frame"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!(cause instanceof CorruptedWebSocketFrameException corrupt)) {
            fail(Failures.describe(cause));
        } else if (WebSocketCloseStatus.MESSAGE_TOO_BIG.equals(corrupt.closeStatus())) {
            fail(new MessageTooLargeException());
        } else {
            fail(new BrokenExchange("the server broke the rules of WebSockets"));
        }
    }

    private Kind kindOf(Object frame) {
        if (frame instanceof PingWebSocketFrame) {
            return Kind.PING;
        }
        if (frame instanceof PongWebSocketFrame) {
            return Kind.PONG;
        }
        if (frame instanceof CloseWebSocketFrame) {
            return Kind.CLOSE;
        }
        if (!(frame instanceof ContinuationWebSocketFrame)) {
            messageKind = frame instanceof TextWebSocketFrame ? Kind.TEXT : Kind.BINARY;
        }
        return messageKind;
    }
}
