package dev.kyjvm;

import org.jspecify.annotations.Nullable;

/** No whole response arrived: the connection, TLS, the framing, the compression or a redirect failed. */
public final class NetworkException extends KyException {
    private static final long serialVersionUID = 1L;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public NetworkException(String what, CallState call, @Nullable Throwable cause) {
        super(what, call, cause);
    }
}
