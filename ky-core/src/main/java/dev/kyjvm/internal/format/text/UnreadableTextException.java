package dev.kyjvm.internal.format.text;

/** The text needs a charset that this runtime lacks, or still has a content coding. */
public final class UnreadableTextException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    UnreadableTextException(String message) {
        super(message);
    }
}
