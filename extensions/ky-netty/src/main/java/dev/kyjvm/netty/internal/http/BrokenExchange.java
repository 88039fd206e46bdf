package dev.kyjvm.netty.internal.http;

import java.io.IOException;

/** A failure that this engine found itself, so its message quotes nothing of the reply. */
public final class BrokenExchange extends IOException {
    private static final long serialVersionUID = 1L;

    public BrokenExchange(String message) {
        super(message);
    }

    public BrokenExchange(String message, Throwable cause) {
        super(message, cause);
    }

    public static BrokenExchange loopsShutDown() {
        return new BrokenExchange("the engine's event loops are shut down");
    }

    public static BrokenExchange engineClosed() {
        return new BrokenExchange("the engine was closed");
    }
}
