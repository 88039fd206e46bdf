package dev.kyjvm.internal.access;

import dev.kyjvm.http.Response;

/** What the library can do with a response, and users cannot. */
public interface ResponseInternals {
    static ResponseInternals of(Response response) {
        return Backdoor.open(Response.class, response, ResponseInternals.class);
    }

    ResponseMetadata metadata();

    /** The buffered body itself, not a copy. */
    byte[] body();

    Response with(ResponseMetadata metadata);

    /** The response takes the array over, so nobody else may hold it. */
    Response with(ResponseMetadata metadata, byte[] body);
}
