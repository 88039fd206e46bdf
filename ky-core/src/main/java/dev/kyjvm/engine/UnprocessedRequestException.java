package dev.kyjvm.engine;

import java.io.IOException;

/**
 * The server has declared that it did not act on the request, as HTTP/2 does with REFUSED_STREAM, or with a GOAWAY that
 * leaves the stream out. A connection that merely closed is no such declaration.
 *
 * <p>When {@link Exchange#head()} fails with this exception, the library opens the body anew and sends the request
 * again at once, whatever its method. That does not count as a retry. The call fails with a {@code NetworkException}
 * after 20 resends, or if its body can be opened only once. After the head, this is an ordinary failure.
 */
public final class UnprocessedRequestException extends IOException {
    private static final long serialVersionUID = 1L;

    /** Fail the head with this exception itself: as the cause of another one, it is not recognized. */
    public UnprocessedRequestException() {
        super("the server refused the request without acting on it");
    }
}
