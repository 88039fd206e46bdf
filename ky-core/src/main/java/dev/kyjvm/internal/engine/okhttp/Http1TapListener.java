package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;

/** OkHttp's events are its only callbacks between writing a request and reading the reply. */
final class Http1TapListener extends EventListener {
    private static final Http1TapListener INSTANCE = new Http1TapListener();

    /** Lets a call have two listeners, from OkHttp 5.2 on. */
    private static final @Nullable Method PLUS = plusMethod();

    private Http1TapListener() {}

    /** Keeps the listeners of the user's client. Before OkHttp 5.2 a call has only one, and that is then the user's. */
    static EventListener.Factory beside(EventListener.Factory own) {
        return call -> {
            EventListener theirs = own.create(call);
            EventListener both = theirs.equals(EventListener.NONE) ? INSTANCE : joinedWith(theirs);
            if (both == null) {
                return theirs;
            }
            ConnectionUse.of(call).allowTap();
            return both;
        };
    }

    /** OkHttp 5 loses a cancellation that comes between connecting and the handshake, which may then never end. */
    @Override
    public void secureConnectStart(Call call) {
        if (call.isCanceled()) {
            Http1TapListener.<RuntimeException>throwUndeclared(new IOException("the exchange was closed"));
        }
    }

    @Override
    public void requestHeadersEnd(Call call, Request request) {
        withTap(call, Http1Tap::afterRequestHead);
    }

    @Override
    public void requestBodyEnd(Call call, long byteCount) {
        withTap(call, Http1Tap::afterRequest);
    }

    @Override
    public void requestFailed(Call call, IOException failure) {
        withTap(call, Http1Tap::afterRequest);
    }

    /** OkHttp closes the socket for an IOException, which its listeners cannot declare. */
    @SuppressWarnings("unchecked")
    private static <E extends Exception> void throwUndeclared(Exception failure) throws E {
        throw (E) failure;
    }

    private static void withTap(Call call, Consumer<Http1Tap> step) {
        Http1Tap tap = ConnectionUse.of(call).tap();
        if (tap != null) {
            step.accept(tap);
        }
    }

    private static @Nullable EventListener joinedWith(EventListener theirs) {
        try {
            return PLUS == null ? null : (EventListener) PLUS.invoke(theirs, INSTANCE);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static @Nullable Method plusMethod() {
        try {
            return EventListener.class.getMethod("plus", EventListener.class);
        } catch (NoSuchMethodException olderOkHttp) {
            return null;
        }
    }
}
