package dev.kyjvm;

import dev.kyjvm.http.Response;
import org.jspecify.annotations.Nullable;

/** How a call ended, as a value: with a {@code T}, with an error status whose body is an {@code E}, or otherwise. */
public sealed interface KyResult<T extends @Nullable Object, E> {
    /** A status from 200 to 299, and a body that fits. */
    final class Success<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final T value;
        private final Response response;

        public Success(T value, Response response) {
            this.value = value;
            this.response = response;
        }

        public T value() {
            return value;
        }

        public Response response() {
            return response;
        }

        @Override
        public String toString() {
            return "Success(" + response + ")";
        }
    }

    /** Any other status. */
    final class HttpError<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final @Nullable E body;
        private final HttpStatusException error;

        public HttpError(@Nullable E body, HttpStatusException error) {
            this.body = body;
            this.error = error;
        }

        public int status() {
            return error.status();
        }

        /** Null where the body is no {@code E}, as with a proxy's error page. */
        public @Nullable E body() {
            return body;
        }

        public Response response() {
            return error.response();
        }

        public HttpStatusException error() {
            return error;
        }

        @Override
        public String toString() {
            return "HttpError(" + response() + ")";
        }
    }

    /** No usable reply: the network, a timeout, a plugin's refusal, or a body that does not fit. */
    final class Failure<T extends @Nullable Object, E> implements KyResult<T, E> {
        private final KyException error;

        public Failure(KyException error) {
            this.error = error;
        }

        public KyException error() {
            return error;
        }

        @Override
        public String toString() {
            return "Failure(" + error + ")";
        }
    }
}
