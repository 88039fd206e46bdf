package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.UnprocessedRequestException;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An HTTP/2 connection, which carries a transfer on each stream. */
public final class Http2Link extends Connection {
    /** One cancellation proves nothing, since a search field cancels a call at each key. This much silence does. */
    private static final long SILENCE_DESPITE_CANCELLATIONS = TimeUnit.SECONDS.toNanos(3);

    /** Servers allow far more streams than one event loop should serve. Further calls get another connection. */
    private static final int MOST_STREAMS = 1000;

    final Http2Codec codec = Http2Codec.create(this);

    private final IntObjectMap<Http2Transfer> transfers = new IntObjectHashMap<>();
    private final List<Http2Transfer> withNews = new ArrayList<>();
    private @Nullable IOException serversError;
    private boolean isFlushQueued;
    private boolean isBroken;
    private long unansweredSince = lastHeard - 1;

    public Http2Link(Channel channel, SocketAddress peer) {
        super(channel, peer);
    }

    @Override
    public boolean isMultiplexed() {
        return true;
    }

    @Override
    void addHandlers() {
        channel.pipeline().addLast(codec);
    }

    @Override
    boolean canSend() {
        Http2Connection connection = codec.connection();
        boolean hasIds = connection.local().lastStreamCreated() < Integer.MAX_VALUE - 2;
        return !isBroken
                && !connection.goAwayReceived()
                && hasIds
                && connection.local().canOpenStream();
    }

    @Override
    Transfer newTransfer(NettyExchange exchange) {
        int id = codec.connection().local().incrementAndGetNextStreamId();
        Http2Transfer transfer = new Http2Transfer(this, id, exchange);
        transfers.put(id, transfer);
        return transfer;
    }

    @Override
    void loseTransfers(@Nullable Throwable cause) {
        isBroken = true;
        for (Http2Transfer transfer : List.copyOf(transfers.values())) {
            if (serversError != null && Failures.isServersClose(cause)) {
                transfer.onServerLeft(serversError);
            } else {
                transfer.onLost(cause);
            }
        }
    }

    /** Null for a stream whose transfer is over. */
    @Nullable
    Http2Transfer transferOn(int streamId) {
        return transfers.get(streamId);
    }

    void remove(int streamId) {
        transfers.remove(streamId);
        owner().release();
    }

    void onSettings() {
        owner().setCapacity(Math.min(codec.connection().local().maxActiveStreams(), MOST_STREAMS));
    }

    /** The server has not acted on the streams above this one. Without an error it goes on with the others. */
    void onGoAway(int lastStreamId, @Nullable IOException error) {
        serversError = error;
        owner().retire();
        for (Http2Transfer transfer : List.copyOf(transfers.values())) {
            if (transfer.streamId > lastStreamId) {
                transfer.onReset(new UnprocessedRequestException());
            }
        }
    }

    /** Replies that are already on their way are still read. */
    void onWriteFailure() {
        isBroken = true;
        owner().retire();
    }

    void publishLater(Http2Transfer transfer) {
        withNews.add(transfer);
    }

    void onReadComplete() {
        withNews.forEach(Transfer::publish);
        withNews.clear();
    }

    /** After the tasks that are queued now, so that many requests go out in one write. */
    void flushSoon() {
        if (!isFlushQueued) {
            isFlushQueued = Sockets.runIfAlive(channel.eventLoop(), () -> {
                isFlushQueued = false;
                channel.flush();
            });
        }
    }

    @Override
    void cancelled(long waitingSince) {
        if (wasHeardAfter(waitingSince)) {
            return;
        }
        if (wasHeardAfter(unansweredSince)) {
            unansweredSince = waitingSince;
        } else if (System.nanoTime() - unansweredSince >= SILENCE_DESPITE_CANCELLATIONS) {
            owner().wentSilent(waitingSince);
        }
    }
}
