package dev.kyjvm.http;

import java.io.IOException;

/** Writes a request's body in a format of your own. Pass it to {@link Body#of(Object, BodyWriter)}. */
public interface BodyWriter<T> {
    /** Encodes the value. This runs once, when the body is created, and a retry sends the same bytes. */
    byte[] write(T value) throws IOException;

    /** The Content-Type of what {@link #write} produces, such as {@code text/csv}. */
    String contentType();
}
