package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.netty.internal.http.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.net.SocketAddress;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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
    private final Consumer<SocketAddress> onAddress;
    private final Promise<Channel> winner;
    private final Map<Channel, SocketAddress> running = new LinkedHashMap<>();
    private @Nullable Future<?> nextStart;
    private @Nullable Throwable firstFailure;
    private @Nullable SocketAddress firstToFail;

    /** Starts one attempt. */
    interface Connector {
        ChannelFuture connect(SocketAddress address);
    }

    private AddressRace(
            EventLoop loop, List<SocketAddress> addresses, Connector connector, Consumer<SocketAddress> onAddress) {
        this.loop = loop;
        this.onAddress = onAddress;
        this.connector = connector;
        untried = addresses.iterator();
        winner = loop.newPromise();
    }

    /**
     * Cancelling the result closes every attempt.
     *
     * @param onAddress hears an address that is being tried, and last the one that the result is about
     */
    static Future<Channel> start(
            EventLoop loop, List<SocketAddress> addresses, Connector connector, Consumer<SocketAddress> onAddress) {
        AddressRace race = new AddressRace(loop, addresses, connector, onAddress);
        race.winner.addListener(done -> race.closeLosers());
        race.startNext();
        return race.winner;
    }

    private void startNext() {
        stopTimer();
        SocketAddress address = untried.next();
        onAddress.accept(address);
        ChannelFuture attempt;
        try {
            attempt = connector.connect(address);
        } catch (RuntimeException | LinkageError noSocket) {
            failed(address, noSocket);
            return;
        }
        running.put(attempt.channel(), address);
        if (untried.hasNext()) {
            nextStart = loop.schedule(this::startNext, DELAY_MILLIS, TimeUnit.MILLISECONDS);
        }
        attempt.addListener(done -> ended(address, attempt));
    }

    private void ended(SocketAddress address, ChannelFuture attempt) {
        running.remove(attempt.channel());
        if (attempt.isSuccess() && !winner.isDone()) {
            onAddress.accept(address);
            winner.setSuccess(attempt.channel());
            return;
        }
        Sockets.abort(attempt.channel());
        if (!winner.isDone()) {
            failed(address, attempt.cause());
        }
    }

    private void failed(SocketAddress address, Throwable failure) {
        if (firstFailure == null) {
            firstFailure = failure;
            firstToFail = address;
        } else {
            firstFailure.addSuppressed(failure);
        }
        if (untried.hasNext()) {
            startNext();
        } else if (running.isEmpty()) {
            onAddress.accept(Objects.requireNonNull(firstToFail));
            winner.tryFailure(firstFailure);
        } else {
            onAddress.accept(running.values().iterator().next());
        }
    }

    private void closeLosers() {
        stopTimer();
        List.copyOf(running.keySet()).forEach(Sockets::abort);
    }

    private void stopTimer() {
        if (nextStart != null) {
            nextStart.cancel(false);
        }
    }
}
