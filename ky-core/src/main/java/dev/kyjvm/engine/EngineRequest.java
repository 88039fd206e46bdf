package dev.kyjvm.engine;

import dev.kyjvm.Options;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.address.AddressRules;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.threads.RealTime;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A request as it goes on the wire. The engine adds Host, unless it is set, and Content-Length or Transfer-Encoding.
 * Any thread may call its methods, but its {@link #body()} has one reader.
 *
 * <p>The library makes these. A test of an engine can make its own:
 *
 * <pre>{@code
 * Request post = Request.of("POST", "http://localhost:8080/notes");
 * EngineRequest request = EngineRequest.ofBytes(post, new byte[] {1, 2}, Options.builder().build());
 * }</pre>
 */
public final class EngineRequest {
    private static final String PROXY_AUTHORIZATION = "Proxy-Authorization";

    private final Request request;
    private final @Nullable ByteSource body;
    private final long contentLength;
    private final Options options;
    private final boolean needsProofOfEnd;
    private final ExchangeTrace trace;
    private volatile @Nullable Headers wireHeaders;
    private volatile @Nullable Tls tls;
    private @Nullable ProxyServer selectedProxy;
    private boolean hasSelectedProxy;

    private EngineRequest(
            Request request,
            @Nullable ByteSource body,
            long contentLength,
            Options options,
            boolean needsProofOfEnd,
            ExchangeTrace trace) {
        this.request = request;
        this.body = body;
        this.contentLength = contentLength;
        this.options = options;
        this.needsProofOfEnd = needsProofOfEnd;
        this.trace = trace;
    }

    /**
     * A request with a streamed body, or with none.
     *
     * @param request gives the method, URL and headers. Its own body is ignored.
     * @param contentLength the number of bytes in {@code body}, or -1 if that is unknown or there is no body
     * @param options give the TLS settings, the proxies and the scheduler
     */
    public static EngineRequest of(Request request, @Nullable ByteSource body, long contentLength, Options options) {
        return new EngineRequest(request, body, contentLength, options, false, IgnoredTrace.INSTANCE);
    }

    /** Like {@link #of}, for a body that is in memory. The array is not copied, and must not be changed afterwards. */
    public static EngineRequest ofBytes(Request request, byte[] body, Options options) {
        return of(request, new WholeBody(body), body.length, options);
    }

    /** A copy of this request whose {@link #needsProofOfEnd()} is true. It shares this one's body. */
    public EngineRequest withProofOfEnd() {
        return new EngineRequest(request, body, contentLength, options, true, trace);
    }

    /** A copy of this request that has this {@link #trace()}. It shares this one's body. */
    public EngineRequest withTrace(ExchangeTrace trace) {
        return new EngineRequest(request, body, contentLength, options, needsProofOfEnd, trace);
    }

    /** The method, such as {@code GET}. */
    public String method() {
        return request.method();
    }

    /** The URL, without user info. The engine sends {@link Url#target()} unchanged. */
    public Url url() {
        return request.url();
    }

    /**
     * The headers to send. Each character of a value is one byte on the wire. Content-Length and Transfer-Encoding are
     * left to the engine, and Proxy-Authorization is given by {@link #proxy()}.
     */
    public Headers headers() {
        Headers headers = wireHeaders;
        if (headers == null) {
            headers = HeaderText.raw(request.headers().without(PROXY_AUTHORIZATION));
            wireHeaders = headers;
        }
        return headers;
    }

    /**
     * The body, which can be read once. Null means that the request has neither Content-Length nor Transfer-Encoding;
     * an empty POST has an empty source. Stay at most one chunk ahead of the socket, since the reads are what
     * progress and timeouts go by. If a read fails, abort the request, so that the server cannot take it for whole.
     */
    public @Nullable ByteSource body() {
        return body;
    }

    /**
     * The whole body as an array, or null if it is streamed or there is none. The library gives a small body in this
     * way, unless its progress is watched. An engine may send these bytes, as often as it needs to, instead of reading
     * {@link #body()}. It must not change them.
     */
    public byte @Nullable [] bodyBytes() {
        return body instanceof WholeBody whole ? whole.bytes : null;
    }

    /** Whether the body has to be read from {@link #body()}, so that the engine cannot write this request twice. */
    public boolean hasStreamedBody() {
        return body != null && bodyBytes() == null;
    }

    /** The body's length in bytes, or -1 if it is unknown or there is no body. */
    public long contentLength() {
        return contentLength;
    }

    /**
     * The settings for an https URL. A connection that was made for one instance must not serve another. The instance
     * never changes: once certificates have rotated, later requests have a new one.
     */
    public Tls tls() {
        Tls snapshot = tls;
        if (snapshot == null) {
            snapshot = options.tls().snapshot();
            tls = snapshot;
        }
        return snapshot;
    }

    /** The rules by which {@link #proxy()} is selected. */
    public Proxies proxies() {
        return options.proxies();
    }

    /**
     * The proxy to go through, or null for a direct connection. An engine that cannot use it must refuse the request.
     * The first call may block in a {@link java.net.ProxySelector} of the application; where there is one, the library
     * makes that call before {@link Engine#open}.
     */
    public synchronized @Nullable ProxyServer proxy() {
        if (!hasSelectedProxy) {
            selectedProxy = proxies().select(url());
            hasSelectedProxy = true;
        }
        ProxyServer proxy = selectedProxy;
        String own = request.headers().get(PROXY_AUTHORIZATION);
        return proxy == null || proxy.isSocks() || own == null ? proxy : proxy.withAuthorization(own);
    }

    /**
     * The resolver that says where this request may go, or null if the engine is to use its own. It combines the
     * options {@code dns} and {@code addresses}, and never comes with a {@link #proxy()}. An engine that {@linkplain
     * Engine#honoursDns() honours it} must keep these rules:
     *
     * <ul>
     *   <li>Ask it for {@link Url#host()} before each new connection, also where the host is an address. It may block.
     *   <li>Connect only to the addresses that it gives, of which there is at least one. Never look the host up again.
     *   <li>Keep the URL's host for the Host header, SNI and the certificate check.
     *   <li>Share a connection only among requests whose resolvers are equal.
     *   <li>If it throws, fail the head with that exception, or with one that has it as a cause.
     * </ul>
     */
    public @Nullable Dns dns() {
        return AddressRules.of(options, url());
    }

    /** Where the engine reports how far this request has come. */
    public ExchangeTrace trace() {
        return trace;
    }

    /**
     * The limit of opening a connection, or null. The library enforces it for an engine that reports to the {@link
     * #trace()}, so only one that cannot needs it.
     */
    public @Nullable Duration connectTimeout() {
        return options.connectTimeout();
    }

    /** Whether the caller depends on {@link Exchange#provesEnd()}, as a download, a stream or the cache does. */
    public boolean needsProofOfEnd() {
        return needsProofOfEnd;
    }

    /** The most bytes that a message from a WebSocket may have. */
    public int maxMessageSize() {
        return options.maxMessageSize();
    }

    /** How often a WebSocket that {@linkplain WebSocketExchange#pingsByItself pings by itself} does so; null is never. */
    public @Nullable Duration pingInterval() {
        return options.pingInterval();
    }

    /** The client's scheduler, or one on real time, for an engine that simulates delays. */
    public Scheduler scheduler() {
        Scheduler scheduler = options.scheduler();
        return scheduler == null ? RealTime.INSTANCE : scheduler;
    }

    /** The method and the URL, without secrets. */
    @Override
    public String toString() {
        return request.toString();
    }
}
