package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.UnprocessedRequestException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2Settings;
import java.io.IOException;

/** Passes each frame to the transfer on its stream. */
final class Http2Frames extends Http2FrameAdapter {
    private final Http2Link link;

    Http2Frames(Http2Link link) {
        this.link = link;
    }

    @Override
    public void onHeadersRead(
            ChannelHandlerContext context,
            int streamId,
            Http2Headers headers,
            int dependency,
            short weight,
            boolean isExclusive,
            int padding,
            boolean isLast) {
        Http2Transfer transfer = link.transferOn(streamId);
        if (transfer != null) {
            transfer.onHeadersFrame(headers, isLast);
        }
    }

    /** Returns the bytes by which the server's window grows again at once. */
    @Override
    public int onDataRead(ChannelHandlerContext context, int streamId, ByteBuf data, int padding, boolean isLast)
            throws Http2Exception {
        Http2Transfer transfer = link.transferOn(streamId);
        return padding + (transfer == null ? data.readableBytes() : transfer.onDataFrame(data, isLast));
    }

    @Override
    public void onRstStreamRead(ChannelHandlerContext context, int streamId, long code) {
        Http2Transfer transfer = link.transferOn(streamId);
        if (transfer != null) {
            boolean isRefusal = code == Http2Error.REFUSED_STREAM.code();
            transfer.onReset(isRefusal ? new UnprocessedRequestException() : failureOf("reset the stream", code));
        }
    }

    @Override
    public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings) {
        link.onSettings();
    }

    @Override
    public void onGoAwayRead(ChannelHandlerContext context, int lastStreamId, long code, ByteBuf debugData) {
        boolean isOrderly = code == Http2Error.NO_ERROR.code();
        link.onGoAway(lastStreamId, isOrderly ? null : failureOf("ended the connection", code));
    }

    private static IOException failureOf(String action, long code) {
        Http2Error error = Http2Error.valueOf(code);
        String advice = error == Http2Error.HTTP_1_1_REQUIRED ? "; give the NettyEngine http2(Http2.OFF)" : "";
        return new BrokenExchange("the server " + action + " (" + (error == null ? code : error) + ")" + advice);
    }
}
