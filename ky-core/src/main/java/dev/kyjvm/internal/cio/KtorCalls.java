package dev.kyjvm.internal.cio;

import dev.kyjvm.internal.net.DeclaredFields;
import io.ktor.client.engine.KtorCallContextElement;
import io.ktor.client.request.HttpRequestData;
import io.ktor.utils.io.ByteReadChannel;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import kotlin.coroutines.CoroutineContext;
import org.jspecify.annotations.Nullable;

/** Reaches the parts of a call that Ktor keeps to itself. */
final class KtorCalls {
    private static final Map<Class<?>, Optional<Field>> INPUT_FIELDS = new ConcurrentHashMap<>();

    private KtorCalls() {}

    /** What makes CIO write the request and parse the reply in that context. Only Java can call this constructor. */
    static CoroutineContext.Element runningIn(CoroutineContext callContext) {
        return new KtorCallContextElement(callContext);
    }

    /** The connection's input, if this coroutine is the one that parses the reply. */
    static @Nullable ByteReadChannel inputOfParser(Object coroutine) {
        Field input = INPUT_FIELDS
                .computeIfAbsent(coroutine.getClass(), KtorCalls::inputField)
                .orElse(null);
        try {
            return input == null ? null : (ByteReadChannel) input.get(coroutine);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** The parser alone holds both the request and a channel to read. */
    private static Optional<Field> inputField(Class<?> coroutine) {
        return DeclaredFields.ofType(coroutine, HttpRequestData.class)
                .flatMap(request -> DeclaredFields.ofType(coroutine, ByteReadChannel.class));
    }
}
