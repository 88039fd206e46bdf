package dev.kyjvm.json;

import java.io.IOException;

/** A codec's report of where in a document reading failed. */
public final class JsonPathException extends IOException {
    private static final long serialVersionUID = 1L;

    private final String path;

    public JsonPathException(String path, String message) {
        super(message);
        this.path = path;
    }

    /** Such as {@code $.items[2].age}. */
    public String path() {
        return path;
    }
}
