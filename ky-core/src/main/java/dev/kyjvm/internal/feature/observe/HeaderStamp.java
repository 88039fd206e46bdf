package dev.kyjvm.internal.feature.observe;

import dev.kyjvm.CallState;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.call.Stamp;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sets a header that the request does not have yet. */
public final class HeaderStamp implements Stamp {
    private final String header;
    private final Supplier<String> values;
    private final Predicate<Request> applies;

    public HeaderStamp(String header, Supplier<String> values, Predicate<Request> applies) {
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
