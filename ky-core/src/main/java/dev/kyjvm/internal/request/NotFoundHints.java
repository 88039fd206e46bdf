package dev.kyjvm.internal.request;

import dev.kyjvm.Options;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.options.RequestSettings;
import org.jspecify.annotations.Nullable;

/** The two mistakes in a URL that show only as the server's 404. */
public final class NotFoundHints {
    private NotFoundHints() {}

    /** What to add to the message, or null. */
    public static @Nullable String of(Object input, Options options, Url sent) {
        if (options.get(RequestSettings.PATH_PARAMS).isEmpty() && PathTemplate.hasPlaceholder(sent)) {
            return "; the path has a placeholder: fill it with pathParam";
        }
        Url base = options.baseUrl();
        boolean leftBase = base != null
                && input instanceof String text
                && !UrlParser.hasScheme(text)
                && options.prefix() == null
                && !sent.path().startsWith(base.path().endsWith("/") ? base.path() : base.path() + "/");
        return leftBase
                ? "; the URL has left baseUrl's path: end baseUrl with a slash, and start the call's URL without one"
                : null;
    }
}
