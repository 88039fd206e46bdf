package dev.kyjvm.engine;

import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import org.jspecify.annotations.Nullable;

/** A request as it goes on the wire. The engine adds Host, unless it is set, and the framing headers. */
public final class EngineRequest {
    private final Request request;
    private final @Nullable ByteSource body;
    private final long contentLength;
    private final Scheduler scheduler;

    private EngineRequest(Request request, @Nullable ByteSource body, long contentLength, Scheduler scheduler) {
        this.request = request;
        this.body = body;
        this.contentLength = contentLength;
        this.scheduler = scheduler;
    }

    /** The given source is sent, not the body that the request holds. */
    public static EngineRequest of(
            Request request, @Nullable ByteSource body, long contentLength, Scheduler scheduler) {
        return new EngineRequest(request, body, contentLength, scheduler);
    }

    public String method() {
        return request.method();
    }

    /** Without user info. The engine sends {@link Url#target()} unchanged. */
    public Url url() {
        return request.url();
    }

    /** Without Content-Length and Transfer-Encoding. */
    public Headers headers() {
        return request.headers();
    }

    /** Null when the request has no framing headers at all; an empty POST has an empty source. */
    public @Nullable ByteSource body() {
        return body;
    }

    /** The body's length, or -1 if it is unknown or there is no body. */
    public long contentLength() {
        return contentLength;
    }

    /** The client's time, for an engine that simulates delays. */
    public Scheduler scheduler() {
        return scheduler;
    }

    @Override
    public String toString() {
        return request.toString();
    }
}
