package dev.kyjvm.json;

/**
 * A codec's report that it cannot read a type at all, so that the program is at fault and not the reply. It reaches the
 * caller unchanged, where any other unchecked exception of a read becomes the cause of a {@code DecodeException}.
 */
public final class UnsupportedTypeException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Takes a message that should name the type and say how to make it readable. */
    public UnsupportedTypeException(String message) {
        super(message);
    }
}
