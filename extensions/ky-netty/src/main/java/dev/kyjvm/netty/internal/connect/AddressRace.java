package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.netty.internal.http.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Connects to the first address that answers, as in RFC 8305. The next address is tried when one has failed, or has
 * been silent for 250 ms. Only its event loop may use it.
 */
final class AddressRace {
    private static final int DELAY_MILLIS = 250;

    private final EventLoop loop;
    private final Iterator<SocketAddress> untried;
    private final Connector connector;
    private final Promise<Channel> winner;
    private final List<Channel> running = new ArrayList<>();
    private @Nullable Future<?> nextStart;
    private @Nullable Throwable firstFailure;

    /** Starts one attempt. */
    interface Connector {
        ChannelFuture connect(SocketAddress address);
    }

    private AddressRace(EventLoop loop, List<SocketAddress> addresses, Connector connector) {
        this.loop = loop;
        this.connector = connector;
        untried = addresses.iterator();
        winner = loop.newPromise();
    }

    /** Cancelling the result closes every attempt. */
    static Future<Channel> start(EventLoop loop, List<SocketAddress> addresses, Connector connector) {
        AddressRace race = new AddressRace(loop, addresses, connector);
        race.winner.addListener(done -> race.closeLosers());
        race.startNext();
        return race.winner;
    }

    private void startNext() {
        stopTimer();
        ChannelFuture attempt;
        try {
            attempt = connector.connect(untried.next());
        } catch (RuntimeException | LinkageError noSocket) {
            failed(noSocket);
            return;
        }
        running.add(attempt.channel());
        if (untried.hasNext()) {
            nextStart = loop.schedule(this::startNext, DELAY_MILLIS, TimeUnit.MILLISECONDS);
        }
        attempt.addListener(done -> ended(attempt));
    }

    private void ended(ChannelFuture attempt) {
        running.remove(attempt.channel());
        if (attempt.isSuccess() && winner.trySuccess(attempt.channel())) {
            return;
        }
        Sockets.abort(attempt.channel());
        if (!winner.isDone()) {
            failed(attempt.cause());
        }
    }

    private void failed(Throwable failure) {
        if (firstFailure == null) {
            firstFailure = failure;
        } else {
            firstFailure.addSuppressed(failure);
        }
        if (untried.hasNext()) {
            startNext();
        } else if (running.isEmpty()) {
            winner.tryFailure(firstFailure);
        }
    }

    private void closeLosers() {
        stopTimer();
        List.copyOf(running).forEach(Sockets::abort);
    }

    private void stopTimer() {
        if (nextStart != null) {
            nextStart.cancel(false);
        }
    }
}
