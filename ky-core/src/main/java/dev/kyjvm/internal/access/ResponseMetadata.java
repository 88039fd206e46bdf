package dev.kyjvm.internal.access;

import dev.kyjvm.http.CacheStatus;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.json.TypeRef;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the pipeline knows of a response, and users cannot set. */
public final class ResponseMetadata {

    public final Request request;
    public final boolean redirected;
    public final boolean truncated;
    public final CacheStatus cacheStatus;

    /** A stage has given this answer, and would give it again, so a retry is of no use. */
    public final boolean isFinal;
    /** Nothing proves that the buffered body is whole, so it must not outlive its call. */
    public final boolean mayBeCut;
    /** The content codings that the body still has, so that it is no text. */
    public final @Nullable String codings;

    /** The body that is still arriving, if it is not buffered. */
    public final @Nullable AutoCloseable stream;

    private final @Nullable Reader reader;

    /** Reads a response's JSON as part of its call. */
    public interface Reader {
        @Nullable
        Object read(Response response, TypeRef<?> type);

        /** Like {@link #read}, but a failure passes no hook or error mapper. */
        @Nullable
        Object readQuietly(Response response, TypeRef<?> type);

        /** What to throw for a body that is not of the format asked for. */
        RuntimeException undecodable(Response response, String what);
    }

    public ResponseMetadata(Request request) {
        this(request, false, false, null, null, CacheStatus.NONE, null, false, false);
    }

    private ResponseMetadata(
            Request request,
            boolean redirected,
            boolean truncated,
            @Nullable AutoCloseable stream,
            @Nullable Reader reader,
            CacheStatus cacheStatus,
            @Nullable String codings,
            boolean isFinal,
            boolean mayBeCut) {
        this.mayBeCut = mayBeCut;
        this.isFinal = isFinal;
        this.codings = codings;
        this.cacheStatus = cacheStatus;
        this.stream = stream;
        this.request = request;
        this.redirected = redirected;
        this.truncated = truncated;
        this.reader = reader;
    }

    public static ResponseMetadata of(Response response) {
        return ResponseInternals.of(response).metadata();
    }

    /** Not a copy. */
    public static byte[] bodyOf(Response response) {
        return ResponseInternals.of(response).body();
    }

    /** The response with a body that nobody else holds. */
    public static Response filled(Response response, byte[] body, boolean truncated) {
        ResponseInternals internals = ResponseInternals.of(response);
        return internals.with(internals.metadata().withBody(truncated, null), body);
    }

    public ResponseMetadata withBody(boolean truncated, @Nullable AutoCloseable stream) {
        return new ResponseMetadata(
                request, redirected, truncated, stream, reader, cacheStatus, codings, isFinal, mayBeCut);
    }

    public static Response coded(Response response, @Nullable String codings) {
        if (codings == null) {
            return response;
        }
        ResponseInternals internals = ResponseInternals.of(response);
        return internals.with(internals.metadata().withCodings(codings));
    }

    /** Why the buffered body cannot be read as text or JSON; null where it can. */
    public static @Nullable String codingRefusal(Response response) {
        String codings = of(response).codings;
        return codings == null || bodyOf(response).length == 0 ? null : Codings.refusal(codings);
    }

    public ResponseMetadata withCodings(@Nullable String codings) {
        return Objects.equals(codings, this.codings)
                ? this
                : new ResponseMetadata(
                        request, redirected, truncated, stream, reader, cacheStatus, codings, isFinal, mayBeCut);
    }

    public ResponseMetadata afterRedirect() {
        return new ResponseMetadata(request, true, truncated, stream, reader, cacheStatus, codings, isFinal, mayBeCut);
    }

    /** An answer is final only for the call in which a stage gave it. */
    public ResponseMetadata withReader(Reader next) {
        return new ResponseMetadata(
                request,
                redirected,
                truncated,
                stream,
                next,
                cacheStatus,
                codings,
                isFinal && next == reader,
                mayBeCut);
    }

    public ResponseMetadata withRequest(Request request) {
        return new ResponseMetadata(
                request, redirected, truncated, stream, reader, cacheStatus, codings, isFinal, mayBeCut);
    }

    public ResponseMetadata withCacheStatus(CacheStatus cacheStatus) {
        return new ResponseMetadata(
                request, redirected, truncated, stream, reader, cacheStatus, codings, isFinal, mayBeCut);
    }

    public ResponseMetadata asFinal() {
        return new ResponseMetadata(
                request, redirected, truncated, stream, reader, cacheStatus, codings, true, mayBeCut);
    }

    public ResponseMetadata withUnprovenEnd() {
        return new ResponseMetadata(
                request, redirected, truncated, stream, reader, cacheStatus, codings, isFinal, true);
    }

    public boolean hasReader() {
        return reader != null;
    }

    public Reader reader() {
        if (reader == null) {
            throw new IllegalStateException("This response has no codec until a hook or interceptor has returned it");
        }
        return reader;
    }
}
