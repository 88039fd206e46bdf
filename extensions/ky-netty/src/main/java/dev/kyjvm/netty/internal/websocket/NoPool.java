package dev.kyjvm.netty.internal.websocket;

import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.Connection;
import dev.kyjvm.netty.internal.http.NettyExchange;

/** The owner of a connection that serves one exchange, and that is closed with it. */
final class NoPool implements Connection.Owner {
    /** A new connection hands its exchange back only if its loop has ended. */
    @Override
    public void redirect(NettyExchange exchange) {
        exchange.fail(BrokenExchange.loopsShutDown());
    }

    @Override
    public void release() {}

    @Override
    public void retire() {}

    @Override
    public void setCapacity(int exchanges) {}

    @Override
    public void limitIdleTime(long nanos) {}

    @Override
    public void wentSilent(long since) {}

    @Override
    public void closed() {}
}
