package dev.kyjvm.netty.internal.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.AbstractHttp2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.DefaultHttp2Connection;
import io.netty.handler.codec.http2.DefaultHttp2LocalFlowController;
import io.netty.handler.codec.http2.DefaultHttp2RemoteFlowController;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.UniformStreamByteDistributor;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Netty's HTTP/2 handler, which passes its frames and failures to a link. It makes no channel for each stream. */
final class Http2Codec extends Http2ConnectionHandler {
    /** So large, and refilled at once, that a slow reader holds up only its own stream. */
    private static final int CONNECTION_WINDOW = 1024 * 1024 * 1024;

    private final Http2Link link;
    private @Nullable ChannelHandlerContext ownContext;

    private Http2Codec(
            Http2Link link, Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
        super(decoder, encoder, settings);
        this.link = link;
    }

    static Http2Codec create(Http2Link link) {
        return new Builder(link).create();
    }

    ChannelHandlerContext context() {
        return Objects.requireNonNull(ownContext);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) throws Exception {
        ownContext = context;
        super.handlerAdded(context);
        decoder().flowController().incrementWindowSize(connection().connectionStream(), CONNECTION_WINDOW);
        link.flushSoon();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
        link.lastHeard = System.nanoTime();
        super.channelRead(context, bytes);
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) throws Exception {
        link.onReadComplete();
        super.channelReadComplete(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        link.loseTransfers(null);
        super.channelInactive(context);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) throws Exception {
        if (Http2CodecUtil.getEmbeddedHttp2Exception(failure) == null) {
            link.abortNow(failure);
        } else {
            super.exceptionCaught(context, failure);
        }
    }

    @Override
    protected void onConnectionError(
            ChannelHandlerContext context, boolean isOutbound, Throwable cause, @Nullable Http2Exception violation) {
        if (isOutbound && cause instanceof IOException) {
            link.onWriteFailure();
            return;
        }
        link.owner().retire();
        link.loseTransfers(
                decoder().prefaceReceived() ? cause : new BrokenExchange("the server does not speak HTTP/2"));
        super.onConnectionError(context, isOutbound, cause, violation);
    }

    @Override
    protected void onStreamError(
            ChannelHandlerContext context, boolean isOutbound, Throwable cause, Http2Exception.StreamException error) {
        Http2Transfer transfer = link.transferOn(error.streamId());
        if (transfer != null && error instanceof Http2Exception.HeaderListSizeException) {
            transfer.fail(
                    isOutbound
                            ? new BrokenExchange("the request's headers are larger than the server allows")
                            : Replies.headTooLarge());
        } else if (transfer != null) {
            transfer.onLost(cause);
        }
        super.onStreamError(context, isOutbound, cause, error);
    }

    private static final class Builder extends AbstractHttp2ConnectionHandlerBuilder<Http2Codec, Builder> {
        private final Http2Link link;

        Builder(Http2Link link) {
            this.link = link;
        }

        Http2Codec create() {
            Http2Connection connection = new DefaultHttp2Connection(false);
            connection.local().flowController(new DefaultHttp2LocalFlowController(connection, 0.5f, true));
            // The default distributor keeps a tree of priorities, which no request here has.
            connection
                    .remote()
                    .flowController(new DefaultHttp2RemoteFlowController(
                            connection, new UniformStreamByteDistributor(connection)));
            Http2Settings settings = new Http2Settings()
                    .pushEnabled(false)
                    .initialWindowSize(Http2Transfer.FIRST_WINDOW)
                    .maxHeaderListSize(Replies.MOST_HEAD_KIB * 1024L);
            return connection(connection)
                    .initialSettings(settings)
                    .frameListener(new Http2Frames(link))
                    .gracefulShutdownTimeoutMillis(0)
                    .build();
        }

        @Override
        protected Http2Codec build(
                Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
            return new Http2Codec(link, decoder, encoder, settings);
        }
    }
}
