package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A moment in a call, for a {@link CallListener}. */
public class CallEvent {
    private final CallState call;
    private final Duration elapsed;

    public CallEvent(CallState call, Duration elapsed) {
        this.call = call;
        this.elapsed = elapsed;
    }

    public final CallState call() {
        return call;
    }

    /** The time since the call started. */
    public final Duration elapsed() {
        return elapsed;
    }

    /** An attempt has ended, with a response of any status or with a failure. */
    public static final class Attempt extends CallEvent {
        private final Request request;
        private final Duration duration;
        private final @Nullable Response response;
        private final @Nullable KyException failure;

        public Attempt(
                CallEvent moment,
                Request request,
                Duration duration,
                @Nullable Response response,
                @Nullable KyException failure) {
            super(moment.call, moment.elapsed);
            this.request = request;
            this.duration = duration;
            this.response = response;
            this.failure = failure;
        }

        /** With its JSON written. */
        public Request request() {
            return request;
        }

        public Duration duration() {
            return duration;
        }

        public @Nullable Response response() {
            return response;
        }

        public @Nullable KyException failure() {
            return failure;
        }
    }

    /** A retry is about to wait. */
    public static final class Retry extends CallEvent {
        private final KyException failure;
        private final Duration delay;

        public Retry(CallEvent moment, KyException failure, Duration delay) {
            super(moment.call, moment.elapsed);
            this.failure = failure;
            this.delay = delay;
        }

        public KyException failure() {
            return failure;
        }

        public Duration delay() {
            return delay;
        }
    }

    /** The call has its result. */
    public static final class Success extends CallEvent {
        private final Response response;

        public Success(CallEvent moment, Response response) {
            super(moment.call, moment.elapsed);
            this.response = response;
        }

        public Response response() {
            return response;
        }
    }

    /** The call has failed. The failure is as it was before the {@code beforeError} hooks. */
    public static final class Failure extends CallEvent {
        private final Throwable failure;
        private final boolean afterSuccess;

        public Failure(CallEvent moment, Throwable failure, boolean afterSuccess) {
            super(moment.call, moment.elapsed);
            this.failure = failure;
            this.afterSuccess = afterSuccess;
        }

        public Throwable failure() {
            return failure;
        }

        /** Whether the call had ended well, and a later read of its response failed. */
        public boolean afterSuccess() {
            return afterSuccess;
        }
    }
}
