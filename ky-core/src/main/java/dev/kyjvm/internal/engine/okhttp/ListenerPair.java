package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.List;
import java.util.Objects;
import okhttp3.Call;
import okhttp3.Connection;
import okhttp3.EventListener;
import okhttp3.Handshake;
import okhttp3.HttpUrl;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Gives a call's events to the user's listener and to ours. Before OkHttp 5.3 a call can have only one. */
final class ListenerPair extends EventListener {
    private static final NewerMethod PLUS = new NewerMethod(EventListener.class, "plus", EventListener.class);
    private static final NewerMethod RETRY_DECISION =
            new NewerMethod(EventListener.class, "retryDecision", Call.class, IOException.class, boolean.class);
    private static final NewerMethod FOLLOW_UP_DECISION =
            new NewerMethod(EventListener.class, "followUpDecision", Call.class, Response.class, Request.class);

    private final EventListener theirs;
    private final EventListener ours;

    private ListenerPair(EventListener theirs, EventListener ours) {
        this.theirs = theirs;
        this.ours = ours;
    }

    /** OkHttp's own pair is preferred, since it also knows the events of later versions. */
    static EventListener of(EventListener theirs, EventListener ours) {
        if (theirs.equals(EventListener.NONE)) {
            return ours;
        }
        return PLUS.exists()
                ? (EventListener) Objects.requireNonNull(PLUS.callOn(theirs, ours))
                : new ListenerPair(theirs, ours);
    }

    /** Overrides a method of OkHttp 5. */
    public void retryDecision(Call call, IOException failure, boolean retries) {
        RETRY_DECISION.callOn(theirs, call, failure, retries);
    }

    /** Overrides a method of OkHttp 5. */
    public void followUpDecision(Call call, Response response, @Nullable Request next) {
        FOLLOW_UP_DECISION.callOn(theirs, call, response, next);
    }

    @Override
    public void callStart(Call call) {
        theirs.callStart(call);
        ours.callStart(call);
    }

    @Override
    public void proxySelectStart(Call call, HttpUrl url) {
        theirs.proxySelectStart(call, url);
        ours.proxySelectStart(call, url);
    }

    @Override
    public void proxySelectEnd(Call call, HttpUrl url, List<Proxy> proxies) {
        theirs.proxySelectEnd(call, url, proxies);
        ours.proxySelectEnd(call, url, proxies);
    }

    @Override
    public void dnsStart(Call call, String host) {
        theirs.dnsStart(call, host);
        ours.dnsStart(call, host);
    }

    @Override
    public void dnsEnd(Call call, String host, List<InetAddress> addresses) {
        theirs.dnsEnd(call, host, addresses);
        ours.dnsEnd(call, host, addresses);
    }

    @Override
    public void connectStart(Call call, InetSocketAddress address, Proxy proxy) {
        theirs.connectStart(call, address, proxy);
        ours.connectStart(call, address, proxy);
    }

    @Override
    public void secureConnectStart(Call call) {
        theirs.secureConnectStart(call);
        ours.secureConnectStart(call);
    }

    @Override
    public void secureConnectEnd(Call call, @Nullable Handshake handshake) {
        theirs.secureConnectEnd(call, handshake);
        ours.secureConnectEnd(call, handshake);
    }

    @Override
    public void connectEnd(Call call, InetSocketAddress address, Proxy proxy, @Nullable Protocol protocol) {
        theirs.connectEnd(call, address, proxy, protocol);
        ours.connectEnd(call, address, proxy, protocol);
    }

    @Override
    public void connectFailed(
            Call call, InetSocketAddress address, Proxy proxy, @Nullable Protocol protocol, IOException failure) {
        theirs.connectFailed(call, address, proxy, protocol, failure);
        ours.connectFailed(call, address, proxy, protocol, failure);
    }

    @Override
    public void connectionAcquired(Call call, Connection connection) {
        theirs.connectionAcquired(call, connection);
        ours.connectionAcquired(call, connection);
    }

    @Override
    public void connectionReleased(Call call, Connection connection) {
        theirs.connectionReleased(call, connection);
        ours.connectionReleased(call, connection);
    }

    @Override
    public void requestHeadersStart(Call call) {
        theirs.requestHeadersStart(call);
        ours.requestHeadersStart(call);
    }

    @Override
    public void requestHeadersEnd(Call call, Request request) {
        theirs.requestHeadersEnd(call, request);
        ours.requestHeadersEnd(call, request);
    }

    @Override
    public void requestBodyStart(Call call) {
        theirs.requestBodyStart(call);
        ours.requestBodyStart(call);
    }

    @Override
    public void requestBodyEnd(Call call, long byteCount) {
        theirs.requestBodyEnd(call, byteCount);
        ours.requestBodyEnd(call, byteCount);
    }

    @Override
    public void requestFailed(Call call, IOException failure) {
        theirs.requestFailed(call, failure);
        ours.requestFailed(call, failure);
    }

    @Override
    public void responseHeadersStart(Call call) {
        theirs.responseHeadersStart(call);
        ours.responseHeadersStart(call);
    }

    @Override
    public void responseHeadersEnd(Call call, Response response) {
        theirs.responseHeadersEnd(call, response);
        ours.responseHeadersEnd(call, response);
    }

    @Override
    public void responseBodyStart(Call call) {
        theirs.responseBodyStart(call);
        ours.responseBodyStart(call);
    }

    @Override
    public void responseBodyEnd(Call call, long byteCount) {
        theirs.responseBodyEnd(call, byteCount);
        ours.responseBodyEnd(call, byteCount);
    }

    @Override
    public void responseFailed(Call call, IOException failure) {
        theirs.responseFailed(call, failure);
        ours.responseFailed(call, failure);
    }

    @Override
    public void callEnd(Call call) {
        theirs.callEnd(call);
        ours.callEnd(call);
    }

    @Override
    public void callFailed(Call call, IOException failure) {
        theirs.callFailed(call, failure);
        ours.callFailed(call, failure);
    }

    @Override
    public void canceled(Call call) {
        theirs.canceled(call);
        ours.canceled(call);
    }

    @Override
    public void satisfactionFailure(Call call, Response response) {
        theirs.satisfactionFailure(call, response);
        ours.satisfactionFailure(call, response);
    }

    @Override
    public void cacheHit(Call call, Response response) {
        theirs.cacheHit(call, response);
        ours.cacheHit(call, response);
    }

    @Override
    public void cacheMiss(Call call) {
        theirs.cacheMiss(call);
        ours.cacheMiss(call);
    }

    @Override
    public void cacheConditionalHit(Call call, Response response) {
        theirs.cacheConditionalHit(call, response);
        ours.cacheConditionalHit(call, response);
    }
}
