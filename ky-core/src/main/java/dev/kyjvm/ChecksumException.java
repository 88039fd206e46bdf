package dev.kyjvm;

/** The body does not have the digest that the {@code checksum} option names. */
public final class ChecksumException extends KyException {
    private static final long serialVersionUID = 1L;

    private final transient Checksum expected;
    private final transient Checksum actual;

    public ChecksumException(Checksum expected, Checksum actual, CallState call) {
        super("the body has the checksum " + actual + ", not " + expected.hex(), call, null);
        this.expected = expected;
        this.actual = actual;
    }

    public Checksum expected() {
        return expected;
    }

    public Checksum actual() {
        return actual;
    }
}
