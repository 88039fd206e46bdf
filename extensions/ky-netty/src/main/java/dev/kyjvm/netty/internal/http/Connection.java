package dev.kyjvm.netty.internal.http;

import dev.kyjvm.netty.internal.threads.Threads;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.channels.ClosedChannelException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open connection. Its public methods are for any thread, and only queue work for its event loop. */
public abstract class Connection {
    final Channel channel;
    final SocketAddress peer;

    /** The nanoTime at which the server was last heard. */
    volatile long lastHeard = System.nanoTime();

    private @Nullable Owner owner;
    private @Nullable Throwable failure;
    private boolean wasUsed;

    /** The pool's side of a connection. */
    public interface Owner {
        /** An exchange has left. */
        void release();

        /** The connection must get no more exchanges, and be closed after its last one. */
        void retire();

        /** The exchange was not sent, and needs another connection. */
        void redirect(NettyExchange exchange);

        /** The server allows this many exchanges at once. */
        void setCapacity(int exchanges);

        /** The server closes the connection when it has been unused for this long. */
        void limitIdleTime(long nanos);

        /** Nothing has come since this nanoTime. Connections that have been unused for longer are suspect too. */
        void wentSilent(long since);

        void closed();
    }

    Connection(Channel channel, SocketAddress peer) {
        this.channel = channel;
        this.peer = peer;
    }

    /** Whether it can carry many exchanges at once. It takes one until it reports its capacity. */
    public abstract boolean isMultiplexed();

    abstract void addHandlers();

    abstract boolean canSend();

    abstract Transfer newTransfer(NettyExchange exchange);

    /** Ends every transfer, because the connection is gone. */
    abstract void loseTransfers(@Nullable Throwable cause);

    /** On the event loop, before the socket is read again. */
    public final void start(Owner pool) {
        owner = pool;
        channel.closeFuture().addListener(closed -> pool.closed());
        try {
            addHandlers();
        } catch (Throwable broken) {
            abortNow(broken);
        }
    }

    public final void send(NettyExchange exchange, boolean isReused) {
        if (!Sockets.runIfAlive(channel.eventLoop(), () -> sendNow(exchange, isReused))) {
            Threads.BLOCKING.execute(() -> leaveDeadLoop(exchange));
        }
    }

    /** For a connection without exchanges. */
    public final void close() {
        Sockets.runIfAlive(channel.eventLoop(), () -> {
            var unused = channel.close();
        });
    }

    /** Fails its exchanges, and closes it. */
    public final void abort(IOException cause) {
        Sockets.runIfAlive(channel.eventLoop(), () -> abortNow(cause));
    }

    /**
     * A call's time ran out after it had waited since this nanoTime. If nothing came meanwhile, a NAT or load balancer
     * may have forgotten the connection. This acts at once, on any thread, so that the next call gets another one.
     */
    final void timedOut(long waitingSince) {
        if (!wasHeardAfter(waitingSince)) {
            owner().wentSilent(waitingSince);
        }
    }

    /** A call was cancelled after it had waited since this nanoTime. */
    void cancelled(long waitingSince) {}

    final boolean wasHeardAfter(long moment) {
        return lastHeard - moment > 0;
    }

    final Owner owner() {
        return Objects.requireNonNull(owner);
    }

    final void abortNow(@Nullable Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
        owner().retire();
        loseTransfers(cause);
        Sockets.abort(channel);
    }

    /** A loop that an error has killed has not closed its channels. */
    private void leaveDeadLoop(NettyExchange unsent) {
        channel.unsafe().closeForcibly();
        owner().closed();
        owner().redirect(unsent);
    }

    private void sendNow(NettyExchange exchange, boolean isReused) {
        if (channel.isActive() && canSend()) {
            wasUsed = true;
            newTransfer(exchange).start(isReused);
            return;
        }
        owner().retire();
        owner().release();
        if (wasUsed) {
            owner().redirect(exchange);
        } else {
            // A server that closes each new connection would otherwise be dialled for ever.
            exchange.fail(Failures.describe(failure == null ? new ClosedChannelException() : failure));
        }
    }
}
