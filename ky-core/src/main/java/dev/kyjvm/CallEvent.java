package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.Violation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A moment in a call, for a {@link CallListener}. Only the library implements this. */
public interface CallEvent {
    CallState call();

    /** The time since the call started. */
    Duration elapsed();

    /** An attempt has ended, with a response of any status or with an error. */
    interface Attempt extends CallEvent {
        /** With its JSON written. */
        Request request();

        Duration duration();

        @Nullable
        Response response();

        @Nullable
        KyException error();
    }

    /** A retry is about to wait. */
    interface Retry extends CallEvent {
        KyException error();

        Duration delay();
    }

    /** JSON does not fit its type. For a {@code Response} that is read later, this comes after the call's end. */
    interface Violations extends CallEvent {
        /** At least one, and at most 100. */
        List<Violation> violations();

        /** For a stream, its body is the one item. */
        Response response();
    }

    /** The call has its result. */
    interface Success extends CallEvent {
        Response response();
    }

    /** The call has failed. */
    interface Failure extends CallEvent {
        /** As it was before the {@code beforeError} hooks. */
        Throwable error();

        /** Whether the call had ended well, and a later read of its response failed. */
        boolean afterSuccess();
    }
}
