package dev.kyjvm.netty.internal.websocket;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.NettyExchange;
import dev.kyjvm.netty.internal.http.Replies;
import dev.kyjvm.netty.internal.http.ReplyDecoder;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.util.ReferenceCountUtil;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Makes the request a handshake, and swaps HTTP's codec for that of frames when the server accepts. Netty's own
 * handshaker would add an Origin, and refuse a server that chooses no subprotocol.
 */
final class Upgrade extends ChannelDuplexHandler {
    /** RFC 6455, 1.3. */
    private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

    private static final int KEY_BYTES = 16;
    private static final int LARGEST_CONTROL_FRAME = 125;

    private final NettyExchange handshake;
    private final FrameHandler frames;
    private final int maxMessageSize;
    private final String key = newKey();
    private @Nullable ResponseHead accepted;

    Upgrade(NettyExchange handshake, FrameHandler frames, int maxMessageSize) {
        this.handshake = handshake;
        this.frames = frames;
        this.maxMessageSize = maxMessageSize;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise written) {
        if (message instanceof HttpRequest request) {
            request.headers()
                    .set("Connection", "Upgrade")
                    .set("Upgrade", "websocket")
                    .set("Sec-WebSocket-Key", key)
                    .set("Sec-WebSocket-Version", "13");
        }
        var unused = context.write(message, written);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object part) throws Exception {
        if (accepted != null) {
            // The decoder ends each reply with an empty part.
            ReferenceCountUtil.release(part);
            switchToFrames(context.pipeline(), accepted);
        } else if (part instanceof HttpResponse reply
                && reply.decoderResult().isSuccess()
                && reply.status().code() == 101) {
            accepted = checked(reply);
        } else {
            context.fireChannelRead(part);
        }
    }

    private ResponseHead checked(HttpResponse reply) throws NoSuchAlgorithmException, BrokenExchange {
        ResponseHead head = ResponseHead.of(
                101,
                reply.status().reasonPhrase(),
                Replies.headers(reply.headers().iteratorCharSequence()));
        byte[] digest = MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(US_ASCII));
        if (!Base64.getEncoder().encodeToString(digest).equals(head.headers().get("Sec-WebSocket-Accept"))) {
            throw new BrokenExchange("the server's answer to the WebSocket's handshake is not valid");
        }
        return head.withProtocol("HTTP/1.1");
    }

    private void switchToFrames(ChannelPipeline pipeline, ResponseHead head) {
        WebSocketDecoderConfig config = WebSocketDecoderConfig.newBuilder()
                .expectMaskedFrames(false)
                .closeOnProtocolViolation(false)
                .maxFramePayloadLength(Math.max(maxMessageSize, LARGEST_CONTROL_FRAME))
                .build();
        // The handler of replies.
        pipeline.removeLast();
        pipeline.addLast(new WebSocket13FrameEncoder(true), new WebSocket13FrameDecoder(config), frames);
        pipeline.remove(this);
        pipeline.remove(HttpRequestEncoder.class);
        // That passes on the frames which came together with the head.
        pipeline.remove(ReplyDecoder.class);
        handshake.head().complete(head);
    }

    private static String newKey() {
        byte[] key = new byte[KEY_BYTES];
        new SecureRandom().nextBytes(key);
        return Base64.getEncoder().encodeToString(key);
    }
}
