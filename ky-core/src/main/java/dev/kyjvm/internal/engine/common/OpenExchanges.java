package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.Exchange;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The exchanges of one engine, which its closing aborts. */
public final class OpenExchanges {
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    public void add(Exchange exchange) {
        open.add(exchange);
        if (closed) {
            open.remove(exchange);
            throw new IllegalStateException("This engine is closed: create a new one");
        }
    }

    public void remove(Exchange exchange) {
        open.remove(exchange);
    }

    public void close() {
        closed = true;
        open.forEach(Exchange::close);
    }
}
