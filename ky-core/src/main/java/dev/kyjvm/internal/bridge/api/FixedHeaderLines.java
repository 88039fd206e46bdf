package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.FixedHeaders;
import dev.kyjvm.http.Headers;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The headers of a method's and its interfaces' FixedHeaders. */
final class FixedHeaderLines {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{[\\w.-]+\\}");

    private FixedHeaderLines() {}

    static Headers of(Method method, Ancestry ancestry) {
        FixedHeaders own = method.getAnnotation(FixedHeaders.class);
        Headers all = Headers.empty();
        for (List<String> lines : ancestry.headers) {
            all = all.withAll(parse(lines));
        }
        return own == null ? all : all.withAll(parse(Arrays.asList(own.value())));
    }

    private static Headers parse(List<String> lines) {
        Headers headers = Headers.empty();
        for (String line : lines) {
            int colon = line.indexOf(':');
            if (colon < 1) {
                throw new IllegalArgumentException("write each of the @FixedHeaders as \"Name: value\"");
            }
            String name = line.substring(0, colon).trim();
            if (PLACEHOLDER.matcher(line).find()) {
                throw new IllegalArgumentException(
                        "the fixed header " + name + " cannot have a placeholder: use a @Header parameter");
            }
            headers = headers.withAdded(name, line.substring(colon + 1).trim());
        }
        return headers;
    }
}
