package dev.kyjvm.engine;

import dev.kyjvm.Options;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.threads.RealTime;
import org.jspecify.annotations.Nullable;

/** A request as it goes on the wire. The engine adds Host, unless it is set, and the framing headers. */
public final class EngineRequest {
    private static final String PROXY_AUTHORIZATION = "Proxy-Authorization";

    private final Request request;
    private final @Nullable ByteSource body;
    private final long contentLength;
    private final Options options;
    private final boolean needsProofOfEnd;
    private @Nullable ProxyServer chosen;
    private boolean hasChosen;

    private EngineRequest(
            Request request, @Nullable ByteSource body, long contentLength, Options options, boolean needsProofOfEnd) {
        this.request = request;
        this.body = body;
        this.contentLength = contentLength;
        this.options = options;
        this.needsProofOfEnd = needsProofOfEnd;
    }

    /** The given source is sent, not the body that the request holds. */
    public static EngineRequest of(Request request, @Nullable ByteSource body, long contentLength, Options options) {
        return new EngineRequest(request, body, contentLength, options, false);
    }

    /** This request for a caller that depends on {@link Exchange#provesEnd()}, as a download or stream does. */
    public EngineRequest withProofOfEnd() {
        return new EngineRequest(request, body, contentLength, options, true);
    }

    public String method() {
        return request.method();
    }

    /** Without user info. The engine sends {@link Url#target()} unchanged. */
    public Url url() {
        return request.url();
    }

    /**
     * Without Content-Length and Transfer-Encoding, and without Proxy-Authorization, which {@link #proxy()} has.
     * Each character of a value is one byte on the wire.
     */
    public Headers headers() {
        return HeaderText.raw(request.headers().without(PROXY_AUTHORIZATION));
    }

    /** Null when the request has no framing headers at all; an empty POST has an empty source. */
    public @Nullable ByteSource body() {
        return body;
    }

    /** The body's length, or -1 if it is unknown or there is no body. */
    public long contentLength() {
        return contentLength;
    }

    public Tls tls() {
        return options.tls();
    }

    public Proxies proxies() {
        return options.proxies();
    }

    /** Null for a direct connection. The first call may block. An engine that cannot use this proxy must refuse the request. */
    public synchronized @Nullable ProxyServer proxy() {
        if (!hasChosen) {
            chosen = options.proxies().select(url());
            hasChosen = true;
        }
        ProxyServer proxy = chosen;
        String own = request.headers().get(PROXY_AUTHORIZATION);
        return proxy == null || proxy.isSocks() || own == null ? proxy : proxy.withAuthorization(own);
    }

    public boolean needsProofOfEnd() {
        return needsProofOfEnd;
    }

    /** The client's time, for an engine that simulates delays. */
    public Scheduler scheduler() {
        Scheduler own = options.scheduler();
        return own == null ? RealTime.INSTANCE : own;
    }

    @Override
    public String toString() {
        return request.toString();
    }
}
