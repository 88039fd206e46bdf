package dev.kyjvm.plugin.observe;

import dev.kyjvm.CallEvent;
import dev.kyjvm.CallListener;
import dev.kyjvm.KyException;
import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.CacheStatus;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.feature.observe.BodyMask;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.format.text.BodyText;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.text.PlainText;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.secret.RequestSecrets;
import dev.kyjvm.internal.secret.SecretNames;
import dev.kyjvm.internal.transport.Whereabouts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs calls through SLF4J, with their secrets masked. Attempts and cancellations are logged at INFO, and retries and
 * errors at WARN. The plugin's name is {@code logging}.
 *
 * <pre>{@code
 * api.extend(o -> o.use(Logging.create(l -> l.detail(Logging.Detail.HEADERS).maskHeaders("X-Session"))));
 * }</pre>
 */
public final class Logging implements Plugin {
    private static final int LONGEST_BODY = 4096;
    private static final int LARGEST_BODY_READ = 1024 * 1024;

    /** How much of each attempt is logged. */
    public enum Detail {
        /** One line with the method, the URL, the status, the duration and the timings. This is the default. */
        BASIC,
        /** Adds the headers of the request and the response. */
        HEADERS,
        /**
         * Adds the headers and the bodies. JSON, forms and text of up to 1 MiB are shown, cut to 4,096 characters. Any
         * other body is logged by its size, and a streamed body is not read.
         */
        BODIES
    }

    private final Logger logger;
    private final Detail detail;
    private final List<String> maskedHeaders;
    private final Set<String> maskedFields;
    private final BodyMask bodyMask;
    private final UnaryOperator<String> lineMask;

    private Logging(Builder settings) {
        logger = LoggerFactory.getLogger(settings.logger);
        detail = settings.detail;
        maskedHeaders = new ArrayList<>(settings.maskedHeaders);
        maskedFields = new HashSet<>(settings.maskedFields);
        bodyMask = new BodyMask(maskedFields);
        lineMask = settings.lineMask;
    }

    /** Logs one line for each attempt, to the logger {@code dev.kyjvm}. */
    public static Logging create() {
        return create(settings -> {});
    }

    /** Like {@link #create()}, with the settings that the function changes. */
    public static Logging create(Consumer<Builder> settings) {
        Builder builder = new Builder();
        settings.accept(builder);
        return new Logging(builder);
    }

    @Override
    public String name() {
        return "logging";
    }

    @Override
    public void configure(Options.Builder options) {
        // The server's reason in an error's message is logged too, and may echo these.
        SecretNames.add(options, maskedHeaders);
        SecretNames.add(options, maskedFields);
        options.listener(new CallListener() {
            @Override
            public void onAttempt(CallEvent.Attempt event) {
                if (logger.isInfoEnabled()) {
                    describe(event).forEach(line -> logger.info(safe(line)));
                }
            }

            @Override
            public void onRetry(CallEvent.Retry event) {
                logger.warn(safe(event.error().getMessage() + "; retrying in "
                        + event.delay().toMillis() + " ms"));
            }

            @Override
            public void onError(CallEvent.Failure event) {
                // Only the library's own messages are known to hold no secret.
                Throwable failure = event.error();
                String what = failure instanceof KyException
                        ? failure.getMessage()
                        : event.call().request() + ": " + failure.getClass().getName();
                logger.warn(safe(what + "; failed after " + event.elapsed().toMillis() + " ms"));
            }

            @Override
            public void onCancel(CallEvent event) {
                logger.info(safe(event.call().request() + ": cancelled after "
                        + event.elapsed().toMillis() + " ms"));
            }
        });
    }

    private List<String> describe(CallEvent.Attempt event) {
        Response response = event.response();
        Request request = response == null || response.redirected() ? event.request() : response.request();
        String cache = response == null || response.cacheStatus() == CacheStatus.NONE
                ? ""
                : ", cache " + response.cacheStatus();
        List<String> lines = new ArrayList<>();
        lines.add(request + ": " + (response == null ? "no response" : response.status()) + " in "
                + event.duration().toMillis() + " ms" + cache + connectionOf(response));
        Body body = request.body();
        if (detail != Detail.BASIC) {
            lines.add("> " + masked(request.headers()));
        }
        if (detail == Detail.BODIES && body != null && Codings.leftOn(request.headers(), false) != null) {
            // Secrets could not be masked in it.
            lines.add("> (compressed)");
        } else if (detail == Detail.BODIES && body != null) {
            String type = request.headers().contains("Content-Type")
                    ? request.headers().get("Content-Type")
                    : body.contentType();
            lines.add("> "
                    + (body.inMemory() && !(body instanceof Body.Json)
                            ? shown(body.bytes(), type, text -> PlainText.shortened(text, LONGEST_BODY))
                            : "(streamed)"));
        }
        if (detail != Detail.BASIC && response != null) {
            lines.add("< " + masked(response.headers()));
        }
        if (detail == Detail.BODIES && response != null) {
            RequestSecrets sent = RequestSecrets.of(event.call()).add(response.request());
            lines.add("< " + shown(response, sent));
        }
        return lines;
    }

    /** An answer without a protocol has not come over a network. */
    private static String connectionOf(@Nullable Response response) {
        if (response == null || !response.protocol().isPresent()) {
            return "";
        }
        StringJoiner facts = new StringJoiner(", ", " (", ")");
        response.protocol().ifPresent(facts::add);
        response.peerAddress().map(Whereabouts::textOf).ifPresent(facts::add);
        return facts.add(response.timings().toString()).toString();
    }

    private Headers masked(Headers headers) {
        Headers marked = headers;
        for (String name : maskedHeaders) {
            marked = marked.withSecret(name);
        }
        for (String name : headers.names()) {
            // A server can send a name that is no token, and that cannot be marked.
            if (SecretNames.isUsual(name) && name.matches("[\\w.-]+")) {
                marked = marked.withSecret(name);
            }
        }
        return marked;
    }

    private String shown(Response response, RequestSecrets sent) {
        if (response.streamed()) {
            return "(streamed)";
        }
        String contentType = BodyText.isReadable(response) ? response.headers().get("Content-Type") : null;
        return shown(response.bytes(), contentType, text -> sent.namedMaskedIn(text, LONGEST_BODY));
    }

    private String shown(byte[] bytes, @Nullable String contentType, UnaryOperator<String> start) {
        MediaType type = MediaType.parse(contentType);
        String essence = type == null ? "" : type.essence();
        boolean isForm = essence.equals("application/x-www-form-urlencoded");
        if (bytes.length > LARGEST_BODY_READ || !(isForm || essence.startsWith("text/") || essence.contains("json"))) {
            return "(" + bytes.length + " bytes)";
        }
        String text = TextDecoding.decodeForDisplay(bytes, contentType);
        String masked = isForm ? bodyMask.form(text) : bodyMask.json(text);
        String size = masked.length() <= LONGEST_BODY ? "" : " (" + bytes.length + " bytes)";
        return start.apply(masked) + size;
    }

    /** A server's text must not be able to forge a line of the log. */
    private String safe(String line) {
        return PlainText.of(lineMask.apply(line));
    }

    /** The settings that {@link Logging#create(Consumer)} lets you change. */
    public static final class Builder {
        private final List<String> maskedHeaders = new ArrayList<>();
        private final Set<String> maskedFields = new HashSet<>(Arrays.asList(
                "password",
                "secret",
                "token",
                "access_token",
                "accesstoken",
                "refresh_token",
                "refreshtoken",
                "id_token",
                "client_secret",
                "api_key",
                "apikey"));
        private String logger = "dev.kyjvm";
        private Detail detail = Detail.BASIC;
        private UnaryOperator<String> lineMask = UnaryOperator.identity();

        private Builder() {}

        /** The logger's name, {@code dev.kyjvm} by default. */
        public Builder logger(String name) {
            logger = name;
            return this;
        }

        /** How much of each attempt is logged, {@link Detail#BASIC} by default. */
        public Builder detail(Detail detail) {
            this.detail = detail;
            return this;
        }

        /**
         * Masks these headers in the log too. Authorization, Proxy-Authorization, Cookie, Set-Cookie, the headers
         * that are marked as secret and those with a name such as X-Api-Key are always masked.
         */
        public Builder maskHeaders(String... names) {
            Arrays.stream(names).map(Checks::headerName).forEach(maskedHeaders::add);
            return this;
        }

        /**
         * Masks the JSON and form fields of these names, at any depth and in any letter case. Usual names such as
         * {@code password}, {@code token} and {@code api_key} are always masked.
         */
        public Builder maskFields(String... names) {
            Arrays.stream(names).forEach(name -> maskedFields.add(name.toLowerCase(Locale.ROOT)));
            return this;
        }

        /** Rewrites each line after the other masks, for secrets that they miss. It replaces an earlier function. */
        public Builder mask(UnaryOperator<String> mask) {
            lineMask = mask;
            return this;
        }
    }
}
