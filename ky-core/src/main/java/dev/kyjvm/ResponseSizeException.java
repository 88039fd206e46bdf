package dev.kyjvm;

/** The decoded body is larger than {@code maxResponseSize}. */
public final class ResponseSizeException extends KyException {
    private static final long serialVersionUID = 1L;

    private final long limit;

    public ResponseSizeException(long limit, CallState call) {
        super("the body is larger than " + limit + " bytes; maxResponseSize sets this limit", call, null);
        this.limit = limit;
    }

    public long limit() {
        return limit;
    }
}
