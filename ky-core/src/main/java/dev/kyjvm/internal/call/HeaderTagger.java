package dev.kyjvm.internal.call;

import dev.kyjvm.CallState;
import dev.kyjvm.http.Request;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sets a header that the request does not have yet. */
public final class HeaderTagger implements CallTagger {
    private final String header;
    private final Supplier<String> values;
    private final Predicate<Request> applies;

    public HeaderTagger(String header, Supplier<String> values, Predicate<Request> applies) {
        this.header = header;
        this.values = values;
        this.applies = applies;
    }

    @Override
    public @Nullable Object capture() {
        return values.get();
    }

    @Override
    public Request apply(Request request, CallState call, @Nullable Object captured) {
        return captured == null || request.headers().contains(header) || !applies.test(request)
                ? request
                : request.withHeader(header, (String) captured);
    }
}
