package dev.kyjvm.plugin.observe;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.internal.bridge.Defaults;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.call.HeaderTagger;
import dev.kyjvm.internal.options.Checks;
import java.util.UUID;
import java.util.function.Supplier;

/** Gives each call an id that stays the same over its attempts, unless it has one. */
public final class RequestId implements Plugin {
    private final String header;
    private final Supplier<String> ids;

    private RequestId(String header, Supplier<String> ids) {
        this.header = Checks.headerName(header);
        this.ids = ids;
    }

    /** A random UUID in X-Request-ID. */
    public static RequestId create() {
        return create(Defaults.REQUEST_ID_HEADER);
    }

    /** A random UUID in this header. */
    public static RequestId create(String header) {
        return create(header, () -> UUID.randomUUID().toString());
    }

    /** The supplier runs on the caller's thread, and so can read its logging context. */
    public static RequestId create(String header, Supplier<String> ids) {
        return new RequestId(header, ids);
    }

    @Override
    public String name() {
        return "request-id";
    }

    @Override
    public void configure(Options.Builder options) {
        CallTagger.register(options, CallTagger.Kind.REQUEST_ID, new HeaderTagger(header, ids, request -> true));
    }
}
