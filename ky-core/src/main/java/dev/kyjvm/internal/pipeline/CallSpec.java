package dev.kyjvm.internal.pipeline;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.json.JsonCodec;

/** One call as an outer module hands it over. */
public final class CallSpec {
    final KyClient client;
    final String method;
    final Object input;
    final Options options;
    final JsonCodec moduleCodec;

    /** The input is a String, a Url, a Request or a PageLink; the options are a layer built on the client's. */
    public CallSpec(KyClient client, String method, Object input, Options options, JsonCodec moduleCodec) {
        this.client = client;
        this.method = method;
        this.input = input;
        this.options = options;
        this.moduleCodec = moduleCodec;
    }
}
