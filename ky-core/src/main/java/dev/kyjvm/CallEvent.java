package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.Violation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that has happened in a call, as a {@link CallListener} is told of it. Only the library implements this. */
public interface CallEvent {
    /** The call that this event belongs to, with its request, options and attributes. */
    CallState call();

    /** The time since the call started. */
    Duration elapsed();

    /** An attempt has ended, with a response of any status or with an error. */
    interface Attempt extends CallEvent {
        /** The request of this attempt. A JSON body has already been written to bytes. */
        Request request();

        /** How long this attempt took. The wait before a retry is not included. */
        Duration duration();

        /** The response, whatever its status, or null if the attempt got none. */
        @Nullable
        Response response();

        /** Why the attempt got no response. It is null if there is a response, even one with an error status. */
        @Nullable
        KyException error();
    }

    /** An attempt has failed, and the wait before the next one is about to begin. */
    interface Retry extends CallEvent {
        /** The failure that leads to this retry. */
        KyException error();

        /** How long the call will wait before its next attempt. */
        Duration delay();
    }

    /**
     * A JSON reply does not fit its type, and {@link TypeCheck#REPORT} has let it pass. If a {@code Response} is read
     * after its call has ended, this event comes after the call's last one.
     */
    interface Violations extends CallEvent {
        /** The places that do not fit: at least one, and at most 100. */
        List<Violation> violations();

        /** The response that holds the JSON. For a stream, its body is the one item that does not fit. */
        Response response();
    }

    /** The call has ended without an exception. */
    interface Success extends CallEvent {
        /** The final response. It can have an error status where {@code throwHttpErrors} allows that. */
        Response response();
    }

    /** The call has failed. */
    interface Failure extends CallEvent {
        /** The exception as it was before the {@code beforeError} hooks ran. */
        Throwable error();

        /** Whether the call had already succeeded, and a later read such as {@code response.json(type)} failed. */
        boolean afterSuccess();
    }
}
