package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.Interceptor;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.propagation.Propagator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;

/** Sets the baggage headers ahead of the cache and dedupe, which must see them: baggage can name a tenant. */
record BaggageStage(Tracer tracer, Propagator propagator) implements Interceptor.Async {
    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        TraceContext trace = tracer.currentTraceContext().context();
        if (trace == null || tracer.getAllBaggage().isEmpty()) {
            return chain.proceedAsync(request);
        }
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        propagator.inject(trace, headers, (unused, name, value) -> headers.put(name, value));
        List<String> names = new ArrayList<>(tracer.getAllBaggage().keySet());
        names.add("baggage");
        Request withBaggage = request;
        for (String name : names) {
            String value = headers.get(name);
            if (value != null) {
                withBaggage = withBaggage.withHeader(name, value);
            }
        }
        return chain.proceedAsync(withBaggage);
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }
}
