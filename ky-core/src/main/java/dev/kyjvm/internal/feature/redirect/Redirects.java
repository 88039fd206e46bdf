package dev.kyjvm.internal.feature.redirect;

import dev.kyjvm.Redirect;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.WebSocketUrls;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;

/** Where a redirect goes, and what goes along, by the Fetch standard. */
public final class Redirects {
    private static final int LIMIT = 20;
    private static final List<String> BODY_HEADERS =
            Arrays.asList("Content-Type", "Content-Length", "Content-Encoding", "Content-Language", "Content-Location");

    private Redirects() {}

    /** Whether the redirect loop takes this reply, so that nobody needs its body. */
    public static boolean takes(int status, Headers headers, Redirect mode) {
        return mode != Redirect.MANUAL && isRedirect(status) && headers.contains("Location");
    }

    public static Request next(Request request, Response response, Redirect mode, int followed, boolean isWebSocket)
            throws RedirectRefusal {
        if (mode == Redirect.ERROR) {
            throw new RedirectRefusal("the server redirected with " + response.status() + ", and redirect is ERROR");
        }
        if (followed >= LIMIT) {
            throw new RedirectRefusal("more than " + LIMIT + " redirects");
        }
        Request next = request.withUrl(target(request.url(), response.headers().values("Location"), isWebSocket));
        if (becomesGet(request.method(), response.status())) {
            next = next.withMethod("GET").withBody(null);
            for (String name : BODY_HEADERS) {
                next = next.withoutHeader(name);
            }
        }
        Body body = next.body();
        if (body != null && body.spent()) {
            throw new RedirectRefusal(
                    "the redirect with " + response.status() + " needs the body again, but it is one-shot");
        }
        return next.url().origin().equals(request.url().origin()) ? next : forAnotherOrigin(next);
    }

    static Request forAnotherOrigin(Request request) {
        Request stripped = request.withoutHeader("Host");
        for (String name : request.headers().names()) {
            stripped = request.headers().isSecret(name) ? stripped.withoutHeader(name) : stripped;
        }
        return stripped;
    }

    private static boolean isRedirect(int status) {
        return switch (status) {
            case 301, 302, 303, 307, 308 -> true;
            default -> false;
        };
    }

    private static boolean becomesGet(String method, int status) {
        return status == 303 ? !method.equals("GET") && !method.equals("HEAD") : status <= 302 && method.equals("POST");
    }

    private static Url target(Url from, List<String> locations, boolean isWebSocket) throws RedirectRefusal {
        if (new HashSet<>(locations).size() > 1) {
            throw new RedirectRefusal("the redirect names several locations");
        }
        try {
            String location = locations.get(0);
            Url to = from.resolve(isWebSocket ? WebSocketUrls.asHttp(location) : location);
            if (to.origin().equals(from.origin())
                    && to.username().isEmpty()
                    && to.password().isEmpty()) {
                // User info stands for Authorization, which stays on the same origin.
                to = from.withPath(to.path()).withQuery(to.query()).withFragment(to.fragment());
            }
            return to.fragment() == null ? to.withFragment(from.fragment()) : to;
        } catch (IllegalArgumentException e) {
            throw new RedirectRefusal("the redirect's Location is no http or https URL: " + e.getMessage());
        }
    }
}
