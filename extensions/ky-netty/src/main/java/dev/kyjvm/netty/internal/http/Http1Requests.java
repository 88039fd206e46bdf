package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.http.Url;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeadersFactory;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AsciiString;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns requests into the messages that Netty's HTTP/1.1 encoder takes. */
final class Http1Requests {
    /** The library has checked every name and value. */
    private static final HttpHeadersFactory UNCHECKED =
            DefaultHttpHeadersFactory.headersFactory().withValidation(false);

    private static final AsciiString HOST = AsciiString.cached("Host");
    private static final AsciiString CONTENT_LENGTH = AsciiString.cached("Content-Length");

    private final @Nullable ProxyServer forwardingProxy;

    Http1Requests(@Nullable ProxyServer forwardingProxy) {
        this.forwardingProxy = forwardingProxy;
    }

    static boolean asksToClose(EngineRequest request) {
        for (String value : request.headers().values("Connection")) {
            if (AsciiString.containsIgnoreCase(value, HttpHeaderValues.CLOSE)) {
                return true;
            }
        }
        return false;
    }

    HttpRequest head(EngineRequest request) {
        return new DefaultHttpRequest(
                HttpVersion.HTTP_1_1, HttpMethod.valueOf(request.method()), target(request.url()), headers(request));
    }

    FullHttpRequest whole(EngineRequest request, byte @Nullable [] body) {
        return new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1,
                HttpMethod.valueOf(request.method()),
                target(request.url()),
                body == null ? Unpooled.EMPTY_BUFFER : Unpooled.wrappedBuffer(body),
                headers(request),
                EmptyHttpHeaders.INSTANCE);
    }

    private String target(Url url) {
        return forwardingProxy == null ? url.target() : url.origin() + url.target();
    }

    private HttpHeaders headers(EngineRequest request) {
        HttpHeaders headers = UNCHECKED.newHeaders();
        headers.add(HOST, Requests.authority(request));
        for (Map.Entry<String, String> line : request.headers()) {
            if (!Requests.isSetByEngine(line.getKey())) {
                headers.add(line.getKey(), line.getValue());
            }
        }
        if (forwardingProxy != null && forwardingProxy.authorization() != null) {
            headers.add("Proxy-Authorization", forwardingProxy.authorization());
        }
        if (request.contentLength() >= 0) {
            headers.add(CONTENT_LENGTH, Long.toString(request.contentLength()));
        } else if (request.body() != null) {
            headers.add("Transfer-Encoding", HttpHeaderValues.CHUNKED);
        }
        return headers;
    }
}
