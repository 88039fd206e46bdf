package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.ResponseHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A transfer on one stream of an HTTP/2 connection. */
final class Http2Transfer extends Transfer {
    /** RFC 9113, 8.2.2 forbids these, as they speak of one HTTP/1 connection. */
    private static final Set<String> CONNECTION_HEADERS =
            Set.of("connection", "keep-alive", "proxy-connection", "upgrade");

    /** What a server may send ahead of a stream's reader. Every stream that nobody reads can hold this much. */
    static final int FIRST_WINDOW = 128 * 1024;

    /** The window grows to this while the reader keeps up, since a small one slows a download from far away. */
    private static final int LARGEST_WINDOW = 16 * FIRST_WINDOW;

    final int streamId;

    private final Http2Link link;
    private final Http2Codec codec;
    private int window = FIRST_WINDOW;
    private int withheldWindow;
    private boolean wasReset;

    Http2Transfer(Http2Link link, int streamId, NettyExchange exchange) {
        super(link, exchange);
        this.link = link;
        this.streamId = streamId;
        codec = link.codec;
    }

    void onHeadersFrame(Http2Headers headers, boolean isLast) {
        // A later one has trailers, which the library does not show.
        if (!hasHead()) {
            onFirstHeaders(headers);
        }
        if (isLast && hasHead()) {
            onEnd();
        } else if (isLast) {
            fail(new BrokenExchange("the server ended the stream without a reply"));
        }
    }

    /** Returns how many of the bytes count as read. */
    int onDataFrame(ByteBuf data, boolean isLast) throws Http2Exception {
        int count = data.readableBytes();
        if (!hasHead()) {
            fail(new BrokenExchange("the server sent a body before its headers"));
            return count;
        }
        boolean isHeldBack = onData(data);
        if (isLast) {
            onEnd();
            return count;
        }
        link.publishLater(this);
        if (isHeldBack) {
            withheldWindow += count;
            return 0;
        }
        widenWindow();
        return count;
    }

    void onReset(IOException failure) {
        wasReset = true;
        onServerLeft(failure);
    }

    @Override
    ChannelFuture writeWhole(byte @Nullable [] body) {
        ChannelFuture head = writeHeaders(body == null);
        return body == null || head.cause() != null ? head : writeBody(Unpooled.wrappedBuffer(body), true);
    }

    @Override
    ChannelFuture writeHead() {
        return writeHeaders(false);
    }

    @Override
    ChannelFuture writeBody(ByteBuf bytes, boolean isLast) {
        link.flushSoon();
        return codec.encoder().writeData(codec.context(), streamId, bytes, 0, isLast, channel.newPromise());
    }

    @Override
    void holdBack(boolean isHeld) {
        if (isHeld) {
            return;
        }
        try {
            codec.decoder().flowController().consumeBytes(codec.connection().stream(streamId), withheldWindow);
            withheldWindow = 0;
            link.flushSoon();
        } catch (Http2Exception failure) {
            codec.onError(codec.context(), true, failure);
        }
    }

    @Override
    void leave(boolean isWhole) {
        if (!isWhole && !wasReset && codec.connection().stream(streamId) != null) {
            // Later, since Netty may be in the middle of this stream's frame.
            onLoop(this::reset);
        }
        link.remove(streamId);
    }

    /** So many bytes cannot have arrived unless the reader has taken most of them. */
    private void widenWindow() throws Http2Exception {
        if (window < LARGEST_WINDOW && received() >= 4L * window) {
            codec.decoder().flowController().incrementWindowSize(codec.connection().stream(streamId), window);
            window *= 2;
        }
    }

    private void reset() {
        if (codec.connection().stream(streamId) != null) {
            var unused = codec.resetStream(codec.context(), streamId, Http2Error.CANCEL.code(), channel.newPromise());
            channel.flush();
        }
    }

    private void onFirstHeaders(Http2Headers headers) {
        int status = statusOf(headers);
        if (status < 100) {
            fail(new BrokenExchange("the reply has no valid status"));
        } else if (status < 200) {
            onInterimReply(status);
        } else {
            boolean hasBody = !request.method().equals("HEAD") && status != 204 && status != 304;
            ResponseHead head = ResponseHead.of(status, "", Replies.headers(headers.iterator()));
            // Netty's own check of the length lets a body pass that is missing altogether.
            onHead(head.withProtocol("HTTP/2"), hasBody ? headers.getLong(HttpHeaderNames.CONTENT_LENGTH, -1) : -1);
            link.publishLater(this);
        }
    }

    private static int statusOf(Http2Headers headers) {
        CharSequence status = headers.status();
        try {
            return status != null && status.length() == 3
                    ? AsciiString.of(status).parseInt()
                    : -1;
        } catch (NumberFormatException notDigits) {
            return -1;
        }
    }

    private ChannelFuture writeHeaders(boolean isLast) {
        Http2Headers headers = new DefaultHttp2Headers(false)
                .method(request.method())
                .scheme(request.url().scheme())
                .authority(Requests.authority(request))
                .path(request.url().target());
        for (Map.Entry<String, String> line : request.headers()) {
            String name = line.getKey().toLowerCase(Locale.ROOT);
            boolean isForbidden = name.equals("te")
                    ? !line.getValue().equalsIgnoreCase("trailers")
                    : CONNECTION_HEADERS.contains(name);
            if (!isForbidden && !Requests.isSetByEngine(name)) {
                headers.add(name, line.getValue());
            }
        }
        if (request.contentLength() >= 0) {
            headers.add(HttpHeaderNames.CONTENT_LENGTH, Long.toString(request.contentLength()));
        }
        link.flushSoon();
        return codec.encoder().writeHeaders(codec.context(), streamId, headers, 0, isLast, channel.newPromise());
    }
}
