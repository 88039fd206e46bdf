package dev.kyjvm;

/** {@code timeout} or {@code totalTimeout} ran out. */
public final class RequestTimeoutException extends KyException {
    private static final long serialVersionUID = 1L;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public RequestTimeoutException(String what, CallState call) {
        super(what, call, null);
    }
}
