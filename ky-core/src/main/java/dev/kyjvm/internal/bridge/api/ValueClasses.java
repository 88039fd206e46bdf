package dev.kyjvm.internal.bridge.api;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import kotlin.jvm.JvmInline;
import org.jspecify.annotations.Nullable;

/** Kotlin's value classes, which a method gets in a box or as the bare value inside, as the compiler sees fit. */
public final class ValueClasses {
    private static final Pattern GENERATED_TEXT = Pattern.compile("(?s)\\w+\\(\\w+=.*\\)");

    private ValueClasses() {}

    public static boolean isOne(Class<?> type) {
        return type.isAnnotationPresent(JvmInline.class);
    }

    /** Puts a bare value back into its class, whose toString and serializer give it its meaning. */
    static UnaryOperator<Object> boxer(Class<?> type) {
        Method box = generated(type, "box-impl");
        return bare -> call(box, null, bare);
    }

    /** What to send as text: the value inside, unless the class has a toString of its own. Collections are followed. */
    static Object shown(Object value) {
        if (value instanceof Collection<?> items) {
            List<@Nullable Object> all = new ArrayList<>();
            items.forEach(item -> all.add(item == null ? null : shown(item)));
            return all;
        }
        boolean isWrapper = !(value instanceof String || value instanceof Number)
                && isOne(value.getClass())
                && GENERATED_TEXT.matcher(value.toString()).matches();
        return isWrapper ? shown(call(generated(value.getClass(), "unbox-impl"), value)) : value;
    }

    private static Method generated(Class<?> type, String name) {
        for (Method method : type.getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                // A public class, such as UInt, may be in a module that is not open.
                if (!Modifier.isPublic(type.getModifiers())) {
                    method.setAccessible(true);
                }
                return method;
            }
        }
        throw new IllegalArgumentException(
                "the value class " + type.getName() + " has lost " + name + ": keep it in R8");
    }

    private static Object call(Method method, @Nullable Object receiver, Object... arguments) {
        String owner = method.getDeclaringClass().getName();
        try {
            Object result = method.invoke(receiver, arguments);
            if (result == null) {
                throw new IllegalArgumentException("A " + owner + " that holds null cannot be sent as text");
            }
            return result;
        } catch (ReflectiveOperationException notOpened) {
            throw new IllegalArgumentException("Open the package of " + owner + " to the module dev.kyjvm", notOpened);
        }
    }
}
