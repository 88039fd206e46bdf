package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;

/** Wraps a call or a hop. It may change the request, proceed any number of times, or answer by itself. */
@FunctionalInterface
public interface Interceptor {
    Response intercept(Request request, Chain chain);

    /** This interceptor for the requests that match; others pass it by. */
    default Interceptor onlyIf(Predicate<Request> condition) {
        return (request, chain) -> condition.test(request) ? intercept(request, chain) : chain.proceed(request);
    }

    /** The rest of the pipeline. Only the library implements this. */
    interface Chain {
        CallState call();

        /** Blocks until the response is there. */
        Response proceed(Request request);

        CompletableFuture<Response> proceedAsync(Request request);
    }

    /** An interceptor that waits without holding a thread. */
    @FunctionalInterface
    interface Async {
        CompletionStage<Response> intercept(Request request, Chain chain);

        /** This interceptor for the requests that match; others pass it by. */
        default Async onlyIf(Predicate<Request> condition) {
            return (request, chain) ->
                    condition.test(request) ? intercept(request, chain) : chain.proceedAsync(request);
        }
    }
}
