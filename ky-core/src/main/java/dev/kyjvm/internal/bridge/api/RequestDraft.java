package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.Options;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the arguments of one call have made of its request so far. */
final class RequestDraft {
    final Options.Builder options;
    final List<Map.Entry<String, String>> fields = new ArrayList<>();
    final List<FormData.Part> parts = new ArrayList<>();

    /** A String or a Url. */
    Object url;

    RequestDraft(Options.Builder options, String url) {
        this.options = options;
        this.url = url;
    }

    void setHeaders(Headers headers, boolean areSecret) {
        for (String name : headers.names()) {
            setHeader(name, headers.values(name), areSecret || headers.isSecret(name));
        }
    }

    /** The values replace the header. Without any, it stays as it is. */
    void setHeader(String name, List<?> values, boolean isSecret) {
        for (int i = 0; i < values.size(); i++) {
            String value = Values.text(name, values.get(i));
            if (i > 0) {
                options.addHeader(name, value);
            } else if (isSecret) {
                options.secretHeader(name, value);
            } else {
                options.header(name, value);
            }
        }
    }
}
