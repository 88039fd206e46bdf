package dev.kyjvm;

/** The decoded body is larger than {@code maxResponseSize}, or one line or event larger than 16 MiB. */
public final class ResponseSizeException extends KyException {
    private static final long serialVersionUID = 1L;

    private final long limit;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public ResponseSizeException(String what, long limit, CallState call) {
        super(what, call, null);
        this.limit = limit;
    }

    /** The limit that was passed, in bytes. */
    public long limit() {
        return limit;
    }
}
