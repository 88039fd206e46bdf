package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a call, an attempt or a hop. It may change the request, proceed any number of times, or answer by itself.
 *
 * <pre>{@code
 * Interceptor timing = (request, chain) -> {
 *     long start = System.nanoTime();
 *     Response response = chain.proceed(request);
 *     return response.withHeader("X-Nanos", Long.toString(System.nanoTime() - start));
 * };
 * Options options = Options.builder().interceptAttempt(Phase.RATE_LIMIT.after(), timing).build();
 * }</pre>
 *
 * <p>It may block: it runs on the thread of a blocking call, and otherwise on a worker. A timeout or cancellation
 * interrupts it. Calls share one object, so it must be thread-safe. Its exception fails the call, and comes out as it is.
 */
@FunctionalInterface
public interface Interceptor {
    /** Returns the response to this request, never null. Requests that it has left running are cancelled then. */
    Response intercept(Request request, Chain chain);

    /** This interceptor for the requests that match; others pass it by. The result has no {@link #cacheIdentity()}. */
    default Interceptor onlyIf(Predicate<Request> condition) {
        return (request, chain) -> condition.test(request) ? intercept(request, chain) : chain.proceed(request);
    }

    /**
     * Whose requests this sends, for the cache and dedupe. It is read once, when the interceptor is added, and matters
     * only for one that runs after them. With null, the default, only calls that pass this very object share replies.
     */
    default @Nullable CacheIdentity cacheIdentity() {
        return null;
    }

    /** This interceptor with that {@link #cacheIdentity()}. */
    default Interceptor withCacheIdentity(CacheIdentity identity) {
        Objects.requireNonNull(identity, "withCacheIdentity cannot take null");
        Interceptor inner = this;
        return new Interceptor() {
            @Override
            public Response intercept(Request request, Chain chain) {
                return inner.intercept(request, chain);
            }

            @Override
            public CacheIdentity cacheIdentity() {
                return identity;
            }
        };
    }

    /**
     * The rest of the pipeline, for one request. Any thread may use it until the interceptor has answered. Only the
     * library implements this.
     */
    interface Chain {
        /** The call that this request belongs to. */
        CallState call();

        /**
         * Runs the rest, and blocks until the response is there. A stage and a hop interceptor get a response of any
         * status. A call interceptor gets an error status as an {@link HttpStatusException}.
         *
         * @throws KyException if there is no response
         * @throws IllegalStateException in a stage of {@code interceptAttemptAsync}, which must not block
         */
        Response proceed(Request request);

        /**
         * Like {@link #proceed}, without blocking. Cancelling the future cancels the request. The future of a call that
         * is cancelled fails with a {@code CancellationException}. In a stage it fails with a {@link
         * RequestTimeoutException} instead if the call's time has run out after the request was sent.
         */
        CompletableFuture<Response> proceedAsync(Request request);

        /**
         * Marks a stage's answer as one that is not retried, whatever its status. An error status still fails the call,
         * and an {@code afterResponse} hook can still force a retry.
         *
         * @throws IllegalStateException outside a stage of {@code interceptAttempt}
         */
        default Response finalAnswer(Response response) {
            throw onlyForStages("finalAnswer");
        }

        /**
         * Runs the rest as work of the client's own, which goes on after this call has ended or was cancelled. It has
         * this call's options, context and a copy of its attributes, but no {@code totalTimeout}. It is not
         * retried, its response is buffered, and no listener hears of it. Cancelling the future cancels it. If a stage
         * fails with its error, that becomes an error of the stage's own call.
         *
         * @throws IllegalStateException outside a stage of {@code interceptAttempt}
         */
        default CompletableFuture<Response> proceedDetached(Request request) {
            throw onlyForStages("proceedDetached");
        }

        /**
         * A digest of who is asking: the request's origin and secret headers, the cookies, the client certificate, and
         * the {@link CacheIdentity} of the engine and of each later stage and interceptor. Two requests may share a
         * reply only if it is equal. It reveals no secret, and covers neither the path nor ordinary headers.
         *
         * @throws IllegalStateException outside a stage of {@code interceptAttempt}, or while a stage at {@link
         *     Phase#AUTH} has yet to add its credentials
         */
        default String credentialsFingerprint(Request request) {
            throw onlyForStages("credentialsFingerprint");
        }

        private static IllegalStateException onlyForStages(String method) {
            return new IllegalStateException(method + " is for a stage: add the interceptor with interceptAttempt");
        }
    }

    /** An interceptor that waits without holding a thread. Calls share one object, so it must be thread-safe. */
    @FunctionalInterface
    interface Async {
        /** Gives the response to this request. Requests that it has left running are cancelled when that completes. */
        CompletionStage<Response> intercept(Request request, Chain chain);

        /**
         * This interceptor for the requests that match; others pass it by. The result has no {@link #cacheIdentity()}.
         */
        default Async onlyIf(Predicate<Request> condition) {
            return (request, chain) ->
                    condition.test(request) ? intercept(request, chain) : chain.proceedAsync(request);
        }

        /** As {@link Interceptor#cacheIdentity()}. */
        default @Nullable CacheIdentity cacheIdentity() {
            return null;
        }

        /** This interceptor with that {@link #cacheIdentity()}. */
        default Async withCacheIdentity(CacheIdentity identity) {
            Objects.requireNonNull(identity, "withCacheIdentity cannot take null");
            Async inner = this;
            return new Async() {
                @Override
                public CompletionStage<Response> intercept(Request request, Chain chain) {
                    return inner.intercept(request, chain);
                }

                @Override
                public CacheIdentity cacheIdentity() {
                    return identity;
                }
            };
        }
    }
}
