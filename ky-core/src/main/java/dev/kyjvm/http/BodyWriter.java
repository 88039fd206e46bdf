package dev.kyjvm.http;

import java.io.IOException;

/** Writes a request's body in a format of your own. */
public interface BodyWriter<T> {
    byte[] write(T value) throws IOException;

    String contentType();
}
