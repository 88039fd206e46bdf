package dev.kyjvm;

/** {@code timeout} or {@code totalTimeout} ran out. */
public final class RequestTimeoutException extends KyException {
    private static final long serialVersionUID = 1L;

    public RequestTimeoutException(String what, CallState call) {
        super(what, call, null);
    }
}
