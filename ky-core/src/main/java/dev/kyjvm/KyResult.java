package dev.kyjvm;

import dev.kyjvm.http.Response;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a call as a value instead of an exception. It is a {@link Success} with a {@code T}, an
 * {@link HttpError} whose body is read as an {@code E}, or a {@link Failure}.
 *
 * <pre>{@code
 * KyResult<User, Refusal> result = api.get("me").blocking().result(User.class, Refusal.class);
 * if (result instanceof KyResult.HttpError<User, Refusal> refused) {
 *     System.out.println(refused.status() + ": " + refused.body());
 * }
 * }</pre>
 *
 * <p>Cancellation, wrong input and a hook's own exception are still thrown. {@code mapErrors} does not run.
 */
public sealed interface KyResult<T extends @Nullable Object, E> {
    /** The status was from 200 to 299, and the body was read as a {@code T}. */
    final class Success<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final T value;
        private final Response response;

        /** Creates a result, for example for a test of code that takes one. */
        public Success(T value, Response response) {
            this.value = value;
            this.response = response;
        }

        /** The body as a {@code T}. It is null only where that type allows null, as {@code Void} does. */
        public T value() {
            return value;
        }

        /** The response that the value was read from, with its status and headers. */
        public Response response() {
            return response;
        }

        @Override
        public String toString() {
            return "Success(" + response + ")";
        }
    }

    /** The server answered with a status outside 200-299, and no retry followed. */
    final class HttpError<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final @Nullable E body;
        private final HttpStatusException error;

        /** Creates a result that takes its status and response from the exception. */
        public HttpError(@Nullable E body, HttpStatusException error) {
            this.body = body;
            this.error = error;
        }

        /** The HTTP status, which is 300 or more. */
        public int status() {
            return error.status();
        }

        /** The body as an {@code E}, or null if it does not fit that type, as with a proxy's error page. */
        public @Nullable E body() {
            return body;
        }

        /** The whole response. Its {@code text()} shows a body that did not fit. */
        public Response response() {
            return error.response();
        }

        /** The failure as an exception, to throw or to ask for {@code retryAfter()} and {@code problem()}. */
        public HttpStatusException error() {
            return error;
        }

        @Override
        public String toString() {
            return "HttpError(" + response() + ")";
        }
    }

    /**
     * The call got no usable reply. The network failed, time ran out, a plugin refused the call, or the body did not
     * fit its type.
     */
    final class Failure<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final KyException error;

        /** Creates a result, for example for a test of code that takes one. */
        public Failure(KyException error) {
            this.error = error;
        }

        /** What went wrong. Its class, such as {@link NetworkException}, tells the kind of failure. */
        public KyException error() {
            return error;
        }

        @Override
        public String toString() {
            return "Failure(" + error + ")";
        }
    }
}
