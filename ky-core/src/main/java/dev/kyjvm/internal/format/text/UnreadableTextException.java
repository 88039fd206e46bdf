package dev.kyjvm.internal.format.text;

/** The text needs a charset that this runtime lacks. */
public final class UnreadableTextException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    UnreadableTextException(String message) {
        super(message);
    }
}
