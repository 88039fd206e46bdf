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

    /** Null for an answer that did not come from an engine. */
    public final @Nullable HopFacts hop;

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

    /** The values of a copy, while they are being changed. */
    private static final class Draft {
        Request request;
        boolean redirected;
        boolean truncated;
        CacheStatus cacheStatus = CacheStatus.NONE;
        boolean isFinal;
        boolean mayBeCut;

        @Nullable
        String codings;

        @Nullable
        AutoCloseable stream;

        @Nullable
        HopFacts hop;

        @Nullable
        Reader reader;

        Draft(Request request) {
            this.request = request;
        }
    }

    public ResponseMetadata(Request request) {
        this(new Draft(request));
    }

    private ResponseMetadata(Draft draft) {
        request = draft.request;
        redirected = draft.redirected;
        truncated = draft.truncated;
        cacheStatus = draft.cacheStatus;
        isFinal = draft.isFinal;
        mayBeCut = draft.mayBeCut;
        codings = draft.codings;
        stream = draft.stream;
        hop = draft.hop;
        reader = draft.reader;
    }

    private Draft draft() {
        Draft draft = new Draft(request);
        draft.redirected = redirected;
        draft.truncated = truncated;
        draft.cacheStatus = cacheStatus;
        draft.isFinal = isFinal;
        draft.mayBeCut = mayBeCut;
        draft.codings = codings;
        draft.stream = stream;
        draft.hop = hop;
        draft.reader = reader;
        return draft;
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
        Draft copy = draft();
        copy.truncated = truncated;
        copy.stream = stream;
        return new ResponseMetadata(copy);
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
        if (Objects.equals(codings, this.codings)) {
            return this;
        }
        Draft copy = draft();
        copy.codings = codings;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata afterRedirect() {
        Draft copy = draft();
        copy.redirected = true;
        return new ResponseMetadata(copy);
    }

    /** An answer is final only for the call in which a stage gave it. */
    public ResponseMetadata withReader(Reader next) {
        Draft copy = draft();
        copy.reader = next;
        copy.isFinal = isFinal && next == reader;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata withRequest(Request request) {
        Draft copy = draft();
        copy.request = request;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata withCacheStatus(CacheStatus cacheStatus) {
        Draft copy = draft();
        copy.cacheStatus = cacheStatus;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata asFinal() {
        Draft copy = draft();
        copy.isFinal = true;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata withUnprovenEnd() {
        Draft copy = draft();
        copy.mayBeCut = true;
        return new ResponseMetadata(copy);
    }

    public ResponseMetadata withHop(HopFacts hop) {
        Draft copy = draft();
        copy.hop = hop;
        return new ResponseMetadata(copy);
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
