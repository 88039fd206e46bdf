package dev.kyjvm;

import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.BodyFormat;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.context.ThreadLocalCarrier;
import dev.kyjvm.internal.feature.cache.CacheSettings;
import dev.kyjvm.internal.feature.cookie.CookieSettings;
import dev.kyjvm.internal.feature.redirect.RedirectSettings;
import dev.kyjvm.internal.feature.retry.RetrySettings;
import dev.kyjvm.internal.feature.timeout.TimeoutSettings;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.format.media.Formats;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.options.CallSettings;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.JsonSettings;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.internal.options.NetworkSettings;
import dev.kyjvm.internal.options.ProgressSettings;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.internal.options.ResponseSettings;
import dev.kyjvm.internal.options.SearchEdit;
import dev.kyjvm.internal.options.Settings;
import dev.kyjvm.internal.read.download.DownloadSettings;
import dev.kyjvm.internal.read.events.EventSettings;
import dev.kyjvm.internal.read.items.ItemSettings;
import dev.kyjvm.internal.read.websocket.Handshake;
import dev.kyjvm.internal.read.websocket.WebSocketSettings;
import dev.kyjvm.internal.request.PathTemplate;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validator;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings of a client or a call. They are layered: instance, then {@code extend}, then call.
 * Options are thread-safe, and a {@link Builder} is not.
 *
 * <pre>{@code
 * Options shared = Options.builder().baseUrl("https://api.example.com/").retry(3).build();
 * Options patient = shared.toBuilder().timeout(Duration.ofMinutes(1)).build();
 * }</pre>
 */
public final class Options {
    private static final Options DEFAULTS = new Options(new Layers());

    static {
        Backdoor.install(Options.class, options -> options.layers);
        Backdoor.install(Builder.class, builder -> builder.layers);
    }

    private final Layers layers;

    private Options(Layers layers) {
        this.layers = layers;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return DEFAULTS.toBuilder();
    }

    /** Starts a layer over these options. */
    public Builder toBuilder() {
        return new Builder(layers.child());
    }

    Options with(Options layer) {
        return new Options(layers.under(layer.layers));
    }

    /** The value that {@link Builder#set} has given this key, or else the key's default. */
    public <T extends @Nullable Object> T get(Key<T> key) {
        return layers.settings().get(key);
    }

    /** What a relative URL resolves against; null if none is set. */
    public @Nullable Url baseUrl() {
        return get(RequestSettings.BASE_URL);
    }

    /** What is put before the URL of each call; null if none is set. */
    public @Nullable String prefix() {
        return get(RequestSettings.PREFIX);
    }

    /** The headers that the options set, without the library's defaults. */
    public Headers headers() {
        return get(RequestSettings.HEADERS);
    }

    /** The request's body; null if there is none. */
    public @Nullable Body body() {
        return get(RequestSettings.BODY);
    }

    /** Null when there is none. */
    public @Nullable Duration timeout() {
        return get(TimeoutSettings.TIMEOUT);
    }

    /** The limit of the whole call; null if there is none. */
    public @Nullable Duration totalTimeout() {
        return get(TimeoutSettings.TOTAL_TIMEOUT);
    }

    /** The limit of opening a connection; null if it has none of its own. */
    public @Nullable Duration connectTimeout() {
        return get(TimeoutSettings.CONNECT_TIMEOUT);
    }

    /** Whether an error's message ends with the reason that the server gave. */
    public boolean showServerReason() {
        return get(ResponseSettings.SHOW_SERVER_REASON);
    }

    /** The retry policy, with the changes of every layer. */
    public RetryPolicy retry() {
        return get(RetrySettings.POLICY);
    }

    /** What happens at a redirect. */
    public Redirect redirect() {
        return get(RedirectSettings.MODE);
    }

    /** Null where the defaults hold. */
    public @Nullable Long maxResponseSize() {
        return get(ResponseSettings.MAX_RESPONSE_SIZE);
    }

    /** Whether content codings are decoded. */
    public boolean decompress() {
        return get(ResponseSettings.DECOMPRESS);
    }

    /** The content coding that request bodies are compressed with, in lower case; null where they are not. */
    public @Nullable String compressRequest() {
        return get(RequestSettings.COMPRESS_REQUEST);
    }

    /** How a list is written as search parameters. */
    public ListFormat listFormat() {
        return get(RequestSettings.LIST_FORMAT);
    }

    /** The JSON codec; null where the calling module's own is used. */
    public @Nullable JsonCodec codec() {
        return get(JsonSettings.CODEC);
    }

    /** The engine; null where the default engine is used. */
    public @Nullable Engine engine() {
        return get(NetworkSettings.ENGINE);
    }

    /** Whom to trust, and which client certificate to show. */
    public Tls tls() {
        return get(NetworkSettings.TLS);
    }

    /** How the proxy of a request is chosen. */
    public Proxies proxies() {
        return get(NetworkSettings.PROXIES);
    }

    /** How the addresses of a host are found. */
    public Dns dns() {
        return get(NetworkSettings.DNS);
    }

    /** The addresses that may be connected to. */
    public Addresses addresses() {
        return get(NetworkSettings.ADDRESSES);
    }

    /** The cookie jar; null where cookies are neither sent nor stored. */
    public @Nullable CookieJar cookies() {
        return get(CookieSettings.JAR);
    }

    /** How a call uses the cache, if there is one. */
    public CacheMode cacheMode() {
        return get(CacheSettings.MODE);
    }

    /** The call's name in metrics and spans; null where it is taken from the URL. */
    public @Nullable String pathTemplate() {
        return get(RequestSettings.PATH_TEMPLATE);
    }

    /** What happens to JSON that does not fit its type. */
    public TypeCheck typeCheck() {
        return get(JsonSettings.TYPE_CHECK);
    }

    /** Whether an unknown JSON property is a violation. */
    public boolean strict() {
        return get(JsonSettings.STRICT);
    }

    /** The validator of a successful response's JSON; null for none. */
    public @Nullable Validator responseValidator() {
        return get(JsonSettings.RESPONSE_VALIDATOR);
    }

    /** The validator of the request's JSON body; null for none. */
    public @Nullable Validator bodyValidator() {
        return get(JsonSettings.BODY_VALIDATOR);
    }

    /** The validator of the path parameters; null for none. */
    public @Nullable Validator pathParamsValidator() {
        return get(JsonSettings.PATH_PARAMS_VALIDATOR);
    }

    /** The validator of the search parameters; null for none. */
    public @Nullable Validator searchParamsValidator() {
        return get(JsonSettings.SEARCH_PARAMS_VALIDATOR);
    }

    /** Whether the request's validators run. */
    public boolean validateRequests() {
        return get(JsonSettings.VALIDATE_REQUESTS);
    }

    /** Whether the response's validator runs. */
    public boolean validateResponses() {
        return get(JsonSettings.VALIDATE_RESPONSES);
    }

    /** The clock that calls and plugins read the time from. */
    public Clock clock() {
        return get(CallSettings.CLOCK);
    }

    /** What runs waits and timeouts; null for real time. */
    public @Nullable Scheduler scheduler() {
        return get(CallSettings.SCHEDULER);
    }

    /** The signal that cancels the call; null for none. */
    public @Nullable CancelSignal cancelSignal() {
        return get(CallSettings.CANCEL_SIGNAL);
    }

    /** The digest that a successful body must have; null for none. */
    public @Nullable Checksum checksum() {
        return get(ResponseSettings.CHECKSUM);
    }

    /** Whether a download's part outlives its call. */
    public boolean resumeDownloads() {
        return get(DownloadSettings.RESUME);
    }

    /** The data that ends an event stream; null for none. */
    public @Nullable String endMarker() {
        return get(EventSettings.END_MARKER);
    }

    /** Empty where all are delivered. */
    public Set<String> eventTypes() {
        return get(EventSettings.EVENT_TYPES);
    }

    /** The limit of each silence of an event stream; null for none. */
    public @Nullable Duration idleTimeout() {
        return get(EventSettings.IDLE_TIMEOUT);
    }

    /** Null where the method decides. */
    public @Nullable Boolean reconnect() {
        return get(EventSettings.RECONNECT);
    }

    /** How many reconnections of an event stream or a WebSocket may fail in a row. */
    public int maxReconnects() {
        return get(EventSettings.MAX_RECONNECTS);
    }

    /** The subprotocols that a WebSocket offers. Unmodifiable. */
    public List<String> subprotocols() {
        return get(WebSocketSettings.SUBPROTOCOLS);
    }

    /** How often a WebSocket pings the server; null is never. */
    public @Nullable Duration pingInterval() {
        return get(WebSocketSettings.PING_INTERVAL);
    }

    /** The most bytes that a message from a WebSocket may have. */
    public int maxMessageSize() {
        return get(WebSocketSettings.MAX_MESSAGE_SIZE);
    }

    /** Whether a response with this status is an error. */
    public boolean throwsOn(int status) {
        return status >= 300 && get(ResponseSettings.THROW_HTTP_ERRORS).test(status);
    }

    /** The values for hooks and exceptions to read. Unmodifiable. */
    public Map<String, Object> context() {
        return get(CallSettings.CONTEXT);
    }

    @Override
    public String toString() {
        Url base = baseUrl();
        return "Options(baseUrl=" + (base == null ? null : base.redacted()) + ", headers=" + headers() + ")";
    }

    /**
     * One layer of options. A setter refuses a bad value at once. Every hook has an {@code Async} twin, and can be
     * given a name, by which a later layer replaces or removes it.
     */
    public static final class Builder extends HookSetters {
        private @Nullable Body ownBody;

        private Builder(Layers layers) {
            super(layers);
        }

        /** The options so far, inherited ones included. */
        public Options build() {
            return new Options(layers.snapshot());
        }

        /** What a relative URL resolves against: end it in a slash to keep its path. Null unsets it. */
        public Builder baseUrl(@Nullable String url) {
            if (url != null && !UrlParser.hasScheme(url)) {
                throw new IllegalArgumentException("baseUrl must start with https:// or http://");
            }
            Url parsed = url == null ? null : Url.parse(url);
            return put(RequestSettings.BASE_URL, parsed);
        }

        /** Put before the URL of each call, with one slash between. Null unsets it. */
        public Builder prefix(@Nullable String prefix) {
            if (prefix != null && (prefix.contains("?") || prefix.contains("#"))) {
                throw new IllegalArgumentException("A prefix cannot hold a query or a fragment: use searchParam");
            }
            return put(RequestSettings.PREFIX, prefix == null || prefix.isEmpty() ? null : prefix);
        }

        /** Sets a header; null removes it. */
        public Builder header(String name, @Nullable String value) {
            return value == null
                    ? removeHeader(name)
                    : edit(s -> RequestSettings.changeHeader(s, name, headers -> headers.with(name, value)));
        }

        /** Sets each header; null removes it. */
        public Builder headers(Map<String, ? extends @Nullable String> headers) {
            // One edit for all, since each edit copies the headers.
            Map<String, Headers> byName = new LinkedHashMap<>();
            headers.forEach((name, value) -> byName.put(
                    name.toLowerCase(Locale.ROOT),
                    value == null ? Headers.empty() : Headers.empty().with(name, value)));
            return edit(s -> RequestSettings.replaceHeaders(s, byName));
        }

        /** Adds a value to those of that name; null is left out. */
        public Builder addHeader(String name, @Nullable String value) {
            return value == null
                    ? this
                    : edit(s -> RequestSettings.changeHeader(s, name, headers -> headers.withAdded(name, value)));
        }

        /** Sets a header whose value is masked, and never follows a redirect to another origin. */
        public Builder secretHeader(String name, @Nullable String value) {
            edit(s -> s.update(RequestSettings.HEADERS, headers -> headers.withSecret(name)));
            return header(name, value);
        }

        /** Removes every value of that header, inherited ones included. */
        public Builder removeHeader(String name) {
            return edit(s -> RequestSettings.changeHeader(s, name, headers -> headers.without(name)));
        }

        /** Appends a search parameter. A collection or array follows {@link #listFormat}; null is left out. */
        public Builder searchParam(String name, @Nullable Object value) {
            return search(SearchEdit.append(name, value));
        }

        /** Replaces the parameter, also in the call's URL; null removes it. */
        public Builder setSearchParam(String name, @Nullable Object value) {
            return removeSearchParam(name).searchParam(name, value);
        }

        /** Removes the parameter, also from the call's URL. */
        public Builder removeSearchParam(String name) {
            return search(SearchEdit.remove(name));
        }

        /** Appends each entry as {@link #searchParam} does. */
        public Builder searchParams(Map<String, ? extends @Nullable Object> params) {
            params.forEach(this::searchParam);
            return this;
        }

        /** Appends each pair as {@link #searchParam} does, in order. A name may come several times. */
        public Builder searchParams(Iterable<? extends Map.Entry<String, ?>> pairs) {
            pairs.forEach(pair -> searchParam(pair.getKey(), pair.getValue()));
            return this;
        }

        /** Appends a query string that is encoded already. */
        public Builder searchParams(String query) {
            return search(SearchEdit.raw(query));
        }

        /** Appends the properties of an object, named as the JSON codec names them. Nested ones become {@code a[b]}. */
        public Builder searchParamsFrom(Object object) {
            return searchParamsFrom(object, TypeRef.of(Object.class));
        }

        /** Like {@link #searchParamsFrom(Object)}, and writes the object as that type. */
        public Builder searchParamsFrom(Object object, TypeRef<?> type) {
            return search(SearchEdit.properties(object, type));
        }

        /** How a list is written as search parameters. {@link ListFormat#REPEAT} by default. */
        public Builder listFormat(ListFormat format) {
            Objects.requireNonNull(format, "listFormat cannot be null");
            return put(RequestSettings.LIST_FORMAT, format);
        }

        /** Writes the search parameters, each a string, a list or a map, as an encoded query. Null unsets it. */
        public Builder searchSerializer(@Nullable Function<List<Map.Entry<String, Object>>, String> serializer) {
            return put(RequestSettings.SEARCH_SERIALIZER, serializer);
        }

        /** Fills {@code :name} or <code>{name}</code> in the path with one encoded segment. */
        public Builder pathParam(String name, Object value) {
            return pathParam(name, value, false);
        }

        /**
         * Like {@link #pathParam(String, Object)}. With {@code keepSlashes} the value may fill several segments, as the
         * key {@code photos/2026/a.jpg} does. A segment {@code .} or {@code ..} is refused.
         */
        public Builder pathParam(String name, Object value, boolean keepSlashes) {
            String segment = keepSlashes ? PathTemplate.segments(name, value) : PathTemplate.segment(name, value);
            Object typed = SearchEdit.typed(value);
            return edit(s -> {
                s.update(RequestSettings.PATH_PARAMS, all -> Copies.with(all, name, segment));
                s.update(RequestSettings.PATH_VALUES, all -> Copies.with(all, name, typed));
            });
        }

        /** Sets each entry as {@link #pathParam(String, Object)} does. */
        public Builder pathParams(Map<String, ?> params) {
            params.forEach(this::pathParam);
            return this;
        }

        /** Takes back an inherited path parameter. */
        public Builder removePathParam(String name) {
            return edit(s -> {
                s.update(RequestSettings.PATH_PARAMS, all -> Copies.with(all, name, null));
                s.update(RequestSettings.PATH_VALUES, all -> Copies.with(all, name, null));
            });
        }

        /** Sends the value as JSON. */
        public Builder json(@Nullable Object value) {
            return body(Body.json(value));
        }

        /** Sends the value as the codec writes that type: {@code json(pets, new TypeRef<List<Pet>>() {})}. */
        public Builder json(@Nullable Object value, TypeRef<?> type) {
            return body(Body.json(value, type));
        }

        /**
         * Sends the value with this Content-Type, written at once by the {@link #format} of that media type. Without
         * one, a media type of JSON such as {@code application/merge-patch+json} is written by the codec.
         *
         * @throws IllegalArgumentException if no format can write the value as that media type
         */
        public Builder bodyAs(Object value, String mediaType) {
            return bodyAs(value, TypeRef.of(value.getClass()), mediaType);
        }

        /** Like {@link #bodyAs(Object, String)}, and writes the value as that type. */
        public Builder bodyAs(Object value, TypeRef<?> type, String mediaType) {
            BodyFormat format = layers.settings().get(Formats.KEY).writerOf(type, mediaType);
            Body written = format == null ? Body.json(value, type) : Formats.write(format, value, type, mediaType);
            return body(written).header("Content-Type", mediaType);
        }

        /**
         * Reads replies of this media type, and writes {@link #bodyAs} bodies, in a format other than JSON. A call that
         * reads a type which the format supports asks for that media type first. Null removes an inherited format.
         */
        public Builder format(String mediaType, @Nullable BodyFormat format) {
            String essence = Formats.essenceOf(mediaType);
            return edit(s -> s.update(Formats.KEY, formats -> formats.with(essence, format)));
        }

        /** Null unsets an inherited body. */
        public Builder body(@Nullable Body body) {
            if (body != null && ownBody != null) {
                throw new IllegalArgumentException("A request has one body: use either json or body, once");
            }
            ownBody = body;
            return put(RequestSettings.BODY, body);
        }

        /** Null goes back to the calling module's own: Jackson in Java, kotlinx.serialization in Kotlin. */
        public Builder codec(@Nullable JsonCodec codec) {
            return put(JsonSettings.CODEC, codec);
        }

        /** What happens to a JSON reply that does not fit its type. {@link TypeCheck#ENFORCE} by default. */
        public Builder typeCheck(TypeCheck mode) {
            Objects.requireNonNull(mode, "typeCheck cannot be null");
            return put(JsonSettings.TYPE_CHECK, mode);
        }

        /** Whether an unknown JSON property is a violation. Off by default. */
        public Builder strict(boolean enabled) {
            return put(JsonSettings.STRICT, enabled);
        }

        /** Applies to each JSON value that is read from a reply with a status from 200 to 299. Null unsets it. */
        public Builder responseValidator(@Nullable Validator validator) {
            return put(JsonSettings.RESPONSE_VALIDATOR, validator);
        }

        /** Applies to a JSON body, before the hooks see it. Null unsets it. */
        public Builder bodyValidator(@Nullable Validator validator) {
            return put(JsonSettings.BODY_VALIDATOR, validator);
        }

        /** Sees the path parameters as a JSON object. Null unsets it. */
        public Builder pathParamsValidator(@Nullable Validator validator) {
            return put(JsonSettings.PATH_PARAMS_VALIDATOR, validator);
        }

        /** Sees the search parameters as a JSON object. Null unsets it. */
        public Builder searchParamsValidator(@Nullable Validator validator) {
            return put(JsonSettings.SEARCH_PARAMS_VALIDATOR, validator);
        }

        /** Switches the validators of the body and the parameters. On by default. */
        public Builder validateRequests(boolean enabled) {
            return put(JsonSettings.VALIDATE_REQUESTS, enabled);
        }

        /** Switches the response's validator, but not the {@link #typeCheck}. On by default. */
        public Builder validateResponses(boolean enabled) {
            return put(JsonSettings.VALIDATE_RESPONSES, enabled);
        }

        /**
         * Bounds each attempt up to the headers, and again a buffered body; in a transfer, each silence. 10 s by
         * default.
         */
        public Builder timeout(Duration timeout) {
            Checks.positive("timeout", timeout);
            return put(TimeoutSettings.TIMEOUT, timeout);
        }

        /** Lets an attempt take any time. A {@link #totalTimeout} still holds. */
        public Builder noTimeout() {
            return put(TimeoutSettings.TIMEOUT, null);
        }

        /** Bounds the whole call, with its hooks, retries and waits. */
        public Builder totalTimeout(Duration timeout) {
            Checks.positive("totalTimeout", timeout);
            return put(TimeoutSettings.TOTAL_TIMEOUT, timeout);
        }

        /** Takes back an inherited {@link #totalTimeout}. */
        public Builder noTotalTimeout() {
            return put(TimeoutSettings.TOTAL_TIMEOUT, null);
        }

        /**
         * Bounds the opening of each connection: the DNS look-up, connecting and the TLS handshake together. The {@link
         * #timeout} runs meanwhile too, and by default is the only limit.
         */
        public Builder connectTimeout(Duration timeout) {
            Checks.positive("connectTimeout", timeout);
            return put(TimeoutSettings.CONNECT_TIMEOUT, timeout);
        }

        /** Takes back an inherited {@link #connectTimeout}. */
        public Builder noConnectTimeout() {
            return put(TimeoutSettings.CONNECT_TIMEOUT, null);
        }

        /**
         * Whether an error's message ends with the reason that the server gave, with the request's secrets masked. On
         * by default. Switch it off where a reason may hold personal data that must stay out of logs.
         */
        public Builder showServerReason(boolean show) {
            return put(ResponseSettings.SHOW_SERVER_REASON, show);
        }

        /** Sets the number of retries, and keeps the rest of the policy. */
        public Builder retry(int limit) {
            return retry(r -> r.limit(limit));
        }

        /** Changes the inherited policy field by field. */
        public Builder retry(Consumer<RetryPolicy.Builder> changes) {
            RetryPolicy.Builder builder = new RetryPolicy.Builder();
            changes.accept(builder);
            UnaryOperator<RetryPolicy> change = builder.changes();
            return edit(s -> s.update(RetrySettings.POLICY, change));
        }

        /** Whether a status outside 200-299 fails the call with an {@link HttpStatusException}. On by default. */
        public Builder throwHttpErrors(boolean enabled) {
            return throwHttpErrors(enabled ? ResponseSettings.EVERY_STATUS : ResponseSettings.NO_STATUS);
        }

        /** Decides for each status outside 200-299. One that does not throw is not retried. */
        public Builder throwHttpErrors(IntPredicate throwsOn) {
            Objects.requireNonNull(throwsOn, "throwHttpErrors cannot be null");
            return put(ResponseSettings.THROW_HTTP_ERRORS, throwsOn);
        }

        /** What happens at a redirect. {@link Redirect#FOLLOW} by default. */
        public Builder redirect(Redirect redirect) {
            Objects.requireNonNull(redirect, "redirect cannot be null");
            return put(RedirectSettings.MODE, redirect);
        }

        /**
         * The most decoded bytes that a body may have. Unless it is set, 100 MiB in memory and no limit for a stream.
         */
        public Builder maxResponseSize(long bytes) {
            Checks.notNegative("maxResponseSize", bytes);
            return put(ResponseSettings.MAX_RESPONSE_SIZE, bytes);
        }

        /** Takes back an inherited {@link #maxResponseSize}, so that the defaults hold again. */
        public Builder defaultMaxResponseSize() {
            return put(ResponseSettings.MAX_RESPONSE_SIZE, null);
        }

        /** Whether content codings are decoded. Off, a body's bytes stay as they came. On by default. */
        public Builder decompress(boolean enabled) {
            return put(ResponseSettings.DECOMPRESS, enabled);
        }

        /**
         * Compresses request bodies with this content coding: {@code "gzip"}, or with ky-compression {@code "zstd"} or
         * {@code "br"}. The server must accept it. A request that has a Content-Encoding of its own is left alone. Null,
         * the default, turns it off.
         *
         * <pre>{@code
         * api.post("logs", o -> o.body(Body.of(path)).compressRequest("gzip")).send();
         * }</pre>
         *
         * @throws IllegalArgumentException if no installed coding of that name can compress
         */
        public Builder compressRequest(@Nullable String coding) {
            String name = coding == null ? null : coding.toLowerCase(Locale.ROOT);
            if (name != null) {
                Codings.encoder(name);
            }
            return put(RequestSettings.COMPRESS_REQUEST, name);
        }

        /** Replaces an inherited listener; null unsets it. */
        public Builder onUploadProgress(@Nullable ProgressListener listener) {
            return put(ProgressSettings.UPLOAD_LISTENER, listener);
        }

        /** Replaces an inherited listener; null unsets it. The bodies of redirects and errors are not reported. */
        public Builder onDownloadProgress(@Nullable ProgressListener listener) {
            return put(ProgressSettings.DOWNLOAD_LISTENER, listener);
        }

        /** Verifies the body of a reply with a status from 200 to 299. Null unsets it. */
        public Builder checksum(@Nullable Checksum checksum) {
            return put(ResponseSettings.CHECKSUM, checksum);
        }

        /** Keeps the part of a download that fails, and continues one that an earlier run left. Off by default. */
        public Builder resumeDownloads(boolean enabled) {
            return put(DownloadSettings.RESUME, enabled);
        }

        /** The data, such as {@code [DONE]}, that ends an event stream. To end without it is then an error. */
        public Builder endMarker(@Nullable String data) {
            return put(EventSettings.END_MARKER, data);
        }

        /**
         * Delivers only the events of these types. With none, all are delivered. An error still fails a typed stream.
         */
        public Builder eventTypes(String... types) {
            Set<String> wanted = Collections.unmodifiableSet(new HashSet<>(Arrays.asList(types)));
            return put(EventSettings.EVENT_TYPES, wanted);
        }

        /**
         * Hands a JSON line, array item, event or message that is malformed, or does not fit, to this callback with its text and its
         * error, and goes on with the stream. To end the stream, throw. Null, the default, lets such an item fail it.
         */
        public Builder skipUndecodable(@Nullable BiConsumer<String, KyException> callback) {
            return put(ItemSettings.SKIP_UNDECODABLE, callback);
        }

        /** Bounds each silence of an event stream. Null, the default, is no limit. */
        public Builder idleTimeout(@Nullable Duration timeout) {
            if (timeout != null) {
                Checks.positive("idleTimeout", timeout);
            }
            return put(EventSettings.IDLE_TIMEOUT, timeout);
        }

        /**
         * Whether an event stream that ends or breaks is opened again. Null, the default, means for a GET without a
         * body.
         */
        public Builder reconnect(@Nullable Boolean enabled) {
            return put(EventSettings.RECONNECT, enabled);
        }

        /** How many reconnections in a row may fail. 10 by default. */
        public Builder maxReconnects(int limit) {
            Checks.notNegative("maxReconnects", limit);
            return put(EventSettings.MAX_RECONNECTS, limit);
        }

        /** The subprotocols that a WebSocket offers, the preferred one first. None by default. */
        public Builder subprotocols(String... names) {
            return put(WebSocketSettings.SUBPROTOCOLS, Handshake.subprotocols(Arrays.asList(names)));
        }

        /**
         * How often a WebSocket pings the server, and how long it waits for an answer before it gives the connection up.
         * 20 s by default; null is never.
         */
        public Builder pingInterval(@Nullable Duration interval) {
            return put(
                    WebSocketSettings.PING_INTERVAL,
                    interval == null ? null : Checks.positive("pingInterval", interval));
        }

        /** The most bytes that a message from a WebSocket may have. 16 MiB by default. */
        public Builder maxMessageSize(int bytes) {
            Checks.atLeast("maxMessageSize", 1, bytes);
            return put(WebSocketSettings.MAX_MESSAGE_SIZE, bytes);
        }

        /** The engine stays yours to close. Null goes back to the default engine. */
        public Builder engine(@Nullable Engine engine) {
            return put(NetworkSettings.ENGINE, engine);
        }

        /** Whom to trust, and which client certificate to show. {@link Tls#system()} by default. */
        public Builder tls(Tls tls) {
            Objects.requireNonNull(tls, "tls: use Tls.system() for the default");
            return put(NetworkSettings.TLS, tls);
        }

        /** How the proxy of a request is chosen. {@link Proxies#system()} by default. */
        public Builder proxies(Proxies proxies) {
            Objects.requireNonNull(proxies, "proxies: use Proxies.none() for direct connections");
            return put(NetworkSettings.PROXIES, proxies);
        }

        /**
         * Finds the addresses of a host. The Host header, SNI and the certificate check keep the host's name. {@link
         * Dns#system()} by default.
         */
        public Builder dns(Dns dns) {
            Objects.requireNonNull(dns, "dns: use Dns.system() for the default");
            return put(NetworkSettings.DNS, dns);
        }

        /**
         * Limits the addresses that are connected to. Any other fails the call with an {@link
         * AddressRefusedException}. {@link Addresses#any()} by default.
         */
        public Builder addresses(Addresses addresses) {
            Objects.requireNonNull(addresses, "addresses: use Addresses.any() for no filter");
            return put(NetworkSettings.ADDRESSES, addresses);
        }

        /** Sends and stores cookies on each hop. Null, the default, leaves the jar out. */
        public Builder cookies(@Nullable CookieJar jar) {
            return put(CookieSettings.JAR, jar);
        }

        /** How the call uses the cache, if there is one. {@link CacheMode#DEFAULT} by default. */
        public Builder cacheMode(CacheMode mode) {
            Objects.requireNonNull(mode, "cacheMode cannot be null");
            return put(CacheSettings.MODE, mode);
        }

        /** Names the call in metrics and spans. Null, the default, takes a path that is written as a template. */
        public Builder pathTemplate(@Nullable String template) {
            return put(RequestSettings.PATH_TEMPLATE, template);
        }

        /** Adds a listener. One that comes with a plugin leaves with it. */
        public Builder listener(CallListener listener) {
            Objects.requireNonNull(listener, "listener cannot be null");
            return edit(s -> s.append(CallSettings.LISTENERS, listener));
        }

        /** Removes a listener that equals this one, also an inherited one. */
        public Builder removeListener(CallListener listener) {
            return edit(s -> s.update(CallSettings.LISTENERS, all -> Copies.without(all, listener::equals)));
        }

        /** Tells the time: for dates from a server, the plugins' expiries and the listeners' durations. */
        public Builder clock(Clock clock) {
            Objects.requireNonNull(clock, "clock cannot be null");
            return put(CallSettings.CLOCK, clock);
        }

        /** Runs every wait and timeout. Null goes back to real time. */
        public Builder scheduler(@Nullable Scheduler scheduler) {
            return put(CallSettings.SCHEDULER, scheduler);
        }

        /** Cancels the call when this signal is cancelled. Null unsets it. */
        public Builder cancelSignal(@Nullable CancelSignal signal) {
            return put(CallSettings.CANCEL_SIGNAL, signal);
        }

        /** A value for hooks and exceptions to read; null removes it. */
        public Builder context(String key, @Nullable Object value) {
            return edit(s -> s.update(CallSettings.CONTEXT, all -> Copies.with(all, key, value)));
        }

        /**
         * Gives your hooks, suppliers and listeners the value that this thread-local has when a call starts, on
         * whichever thread they run. SLF4J's MDC, the OpenTelemetry context and all that is registered with
         * Micrometer's context-propagation are carried without this.
         */
        public Builder carry(ThreadLocal<?> local) {
            return carry(new ThreadLocalCarrier<>(Objects.requireNonNull(local, "carry cannot take null")));
        }

        /** Like {@link #carry(ThreadLocal)}, for context that is reached in another way. It adds to those inherited. */
        public Builder carry(ContextCarrier carrier) {
            Objects.requireNonNull(carrier, "carry cannot take null");
            return edit(s -> s.appendIfAbsent(CallSettings.CARRIERS, carrier));
        }

        /** Turns errors into your own types, after the {@code beforeError} hooks. Null unsets it. */
        public Builder mapErrors(@Nullable Function<KyException, ? extends RuntimeException> mapper) {
            return put(CallSettings.ERROR_MAPPER, mapper);
        }

        /**
         * Sets a setting of your own, which a hook or stage reads with {@link Options#get}. It is layered like any
         * other option, and leaves with the plugin that set it. Null goes back to the key's default.
         */
        public <T extends @Nullable Object> Builder set(Key<T> key, @Nullable T value) {
            Objects.requireNonNull(key, "set needs a key");
            return edit(s -> {
                s.setOrReset(key, value);
                s.appendIfAbsent(CallSettings.USERS_KEYS, key);
            });
        }

        /** Applies a plugin's options, hooks and stages, in place of any plugin of the same name. */
        public Builder use(Plugin plugin) {
            layers.use(plugin.name(), plugin.priority(), () -> plugin.configure(this));
            return this;
        }

        /** Takes back all that the plugin of that name brought. */
        public Builder removePlugin(String name) {
            layers.removePlugin(name);
            return this;
        }

        private Builder search(SearchEdit change) {
            return edit(s -> s.append(RequestSettings.SEARCH, change));
        }

        private <T extends @Nullable Object> Builder put(Key<T> key, T value) {
            return edit(s -> s.set(key, value));
        }

        private Builder edit(Consumer<Settings> change) {
            layers.edit(change);
            return this;
        }
    }
}
