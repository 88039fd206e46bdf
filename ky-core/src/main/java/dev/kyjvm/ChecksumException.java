package dev.kyjvm;

/** The body does not have the digest that the {@code checksum} option names. */
public final class ChecksumException extends KyException {
    private static final long serialVersionUID = 1L;

    private final transient Checksum expected;
    private final transient Checksum actual;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public ChecksumException(Checksum expected, Checksum actual, CallState call) {
        super("the body has the checksum " + actual + ", not " + expected.hex(), call, null);
        this.expected = expected;
        this.actual = actual;
    }

    /** The checksum that the {@code checksum} option asked for. */
    public Checksum expected() {
        return expected;
    }

    /** The checksum of the bytes that arrived, by the same algorithm. */
    public Checksum actual() {
        return actual;
    }
}
