package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.http.Url;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Turns our URLs into OkHttp's. It remembers the latest origin, since parsing a host is most of the work. */
final class HttpUrls {
    private volatile @Nullable HttpUrl latest;

    /** Null if OkHttp does not take the host or the port. */
    @Nullable
    HttpUrl of(Url url) {
        HttpUrl known = latest;
        if (!isOriginAndTarget(url)) {
            return HttpUrl.parse(url.toString());
        }
        if (known != null && haveSameOrigin(known, url)) {
            return known.newBuilder()
                    .encodedPath(url.path())
                    .encodedQuery(url.query())
                    .build();
        }
        HttpUrl parsed = HttpUrl.parse(url.toString());
        // The path and the query may hold secrets, which must not outlive their call.
        latest = parsed == null
                ? null
                : parsed.newBuilder().encodedPath("/").query(null).build();
        return parsed;
    }

    private static boolean isOriginAndTarget(Url url) {
        return url.username().isEmpty() && url.password().isEmpty() && url.fragment() == null;
    }

    private static boolean haveSameOrigin(HttpUrl known, Url url) {
        return known.port() == url.port()
                && known.isHttps() == url.isHttps()
                && known.host().equals(url.host());
    }
}
