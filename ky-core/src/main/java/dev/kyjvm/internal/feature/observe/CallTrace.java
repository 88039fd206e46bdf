package dev.kyjvm.internal.feature.observe;

import dev.kyjvm.Key;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Timings;
import java.net.SocketAddress;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the spans of one call. It keeps OpenTelemetry's types, which may be absent, out of the pipeline. */
public interface CallTrace {
    /** The attribute of a traced call. Work that a call leaves to the client takes it along. */
    Key<@Nullable CallTrace> KEY = Key.of("trace");

    /** Hedged requests call this side by side. The template is that of this request's path. */
    RequestSpan start(Request request, @Nullable String template, Instant now);

    /** The span of one request on the wire. */
    interface RequestSpan {
        /** The headers that name this span to the server. */
        Map<String, String> headers();

        void received(ResponseHead head);

        void measured(Timings timings);

        /** The phase is null unless the request has failed in it. */
        void reached(@Nullable SocketAddress peer, @Nullable NetworkPhase failedPhase);

        /** The failure is null where the exchange had none, whatever its status, and where it was cancelled. */
        void end(@Nullable Class<? extends Throwable> failure, Instant now);
    }
}
