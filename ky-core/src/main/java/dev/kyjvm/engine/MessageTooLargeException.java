package dev.kyjvm.engine;

import java.io.IOException;

/**
 * How a {@link WebSocketExchange} says that the server has announced more than {@link EngineRequest#maxMessageSize()}.
 * The user gets a {@link dev.kyjvm.ResponseSizeException ResponseSizeException}.
 */
public final class MessageTooLargeException extends IOException {
    private static final long serialVersionUID = 1L;

    /** For {@link WebSocketExchange#receive()} to fail with. */
    public MessageTooLargeException() {
        super("a message is too large");
    }
}
