package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.internal.engine.common.PrivateField;
import io.ktor.client.engine.HttpClientEngineCapability;
import io.ktor.client.engine.HttpClientEngineCapabilityKt;
import io.ktor.client.engine.KtorCallContextElement;
import io.ktor.client.plugins.HttpTimeoutCapability;
import io.ktor.client.plugins.HttpTimeoutConfig;
import io.ktor.client.request.HttpRequestData;
import io.ktor.util.Attributes;
import io.ktor.util.AttributesJvmKt;
import io.ktor.utils.io.ByteReadChannel;
import io.ktor.utils.io.ByteWriteChannel;
import java.util.Collections;
import kotlin.coroutines.CoroutineContext;
import org.jspecify.annotations.Nullable;

/** Reaches the parts of a call that Ktor keeps to itself. */
final class KtorInternals {
    private static final PrivateField REQUEST = new PrivateField(HttpRequestData.class);
    private static final PrivateField INPUT = new PrivateField(ByteReadChannel.class);
    private static final PrivateField OUTPUT = new PrivateField(ByteWriteChannel.class);

    private KtorInternals() {}

    /** What makes CIO write the request and parse the reply in that context. Only Java can call this constructor. */
    static CoroutineContext.Element runningIn(CoroutineContext callContext) {
        return new KtorCallContextElement(callContext);
    }

    /** The attributes of a request that has these timeouts. Only Java can name their key. */
    static Attributes attributesWith(HttpTimeoutConfig timeouts) {
        Attributes attributes = AttributesJvmKt.Attributes(false);
        attributes.put(
                HttpClientEngineCapabilityKt.getENGINE_CAPABILITIES_KEY(),
                Collections.<HttpClientEngineCapability<?>, Object>singletonMap(
                        HttpTimeoutCapability.INSTANCE, timeouts));
        return attributes;
    }

    /** True of the coroutines that write the headers, write the body and parse the reply. They start in that order. */
    static boolean holdsRequest(Object coroutine) {
        return REQUEST.valueIn(coroutine) != null;
    }

    /** Of those, only the parser has the connection's input. */
    static @Nullable ByteReadChannel inputOf(Object coroutine) {
        return (ByteReadChannel) INPUT.valueIn(coroutine);
    }

    static @Nullable ByteWriteChannel outputOf(Object parser) {
        return (ByteWriteChannel) OUTPUT.valueIn(parser);
    }
}
