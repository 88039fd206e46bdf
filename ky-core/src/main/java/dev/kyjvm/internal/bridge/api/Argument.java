package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.BodyAs;
import dev.kyjvm.api.Field;
import dev.kyjvm.api.FullUrl;
import dev.kyjvm.api.Header;
import dev.kyjvm.api.JsonBody;
import dev.kyjvm.api.Part;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.SearchParam;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One parameter of a method, as it is declared. */
final class Argument {
    final int index;
    final DeclaredType type;

    /** Its annotation from dev.kyjvm.api, if it has one. */
    final @Nullable Annotation mark;

    private final @Nullable String name;
    private final @Nullable UnaryOperator<Object> boxer;

    Argument(Method method, int index, Ancestry ancestry, Dialect dialect) {
        this.index = index;
        name = dialect.nameOf(method, index);
        Class<?> valueClass = dialect.valueClassOf(method, index);
        boolean arrivesBare = valueClass != null && valueClass != method.getParameterTypes()[index];
        boxer = valueClass != null && arrivesBare ? ValueClasses.boxer(valueClass) : null;
        Type declared = valueClass != null && arrivesBare ? valueClass : method.getGenericParameterTypes()[index];
        type = Values.content(DeclaredType.of(declared, dialect.ofParameter(method, index), ancestry.variables));
        Annotation found = null;
        for (Annotation candidate : method.getParameterAnnotations()[index]) {
            if (isOurs(candidate) && found != null) {
                throw mistake("has two annotations: keep one");
            }
            found = isOurs(candidate) ? candidate : found;
        }
        mark = found;
    }

    /** Null also for an empty Optional. */
    @Nullable
    Object valueIn(@Nullable Object[] arguments) {
        Object given = arguments[index];
        return given != null && boxer != null ? boxer.apply(given) : Values.content(given);
    }

    /** The name that the annotation gives, or else the parameter's own. */
    String nameOr(String given) {
        if (!given.isEmpty()) {
            return given;
        }
        if (name == null) {
            throw mistake("has no name in the class file: give it in the annotation, or compile with -parameters");
        }
        return name;
    }

    /** Refuses a type whose toString would be sent although it is not made for that. */
    void requireText(boolean allowsMany, String remedy) {
        DeclaredType item = allowsMany && Values.isMany(type) ? type.argument(0) : type;
        boolean isNested = Values.isMany(item) || item.is(Map.class);
        if (isNested
                || type.raw == byte[].class
                || Values.isUnsendable(type.raw)
                || Values.isUnsendable(item.raw)
                || Values.lacksText(item.raw)) {
            throw mistake("has the type " + type + ", which cannot be sent as text: " + remedy);
        }
    }

    IllegalArgumentException mistake(String what) {
        return new IllegalArgumentException("parameter " + (name == null ? index + 1 : name) + " " + what);
    }

    private static boolean isOurs(Annotation mark) {
        return mark instanceof PathParam
                || mark instanceof SearchParam
                || mark instanceof Header
                || mark instanceof JsonBody
                || mark instanceof BodyAs
                || mark instanceof Field
                || mark instanceof Part
                || mark instanceof FullUrl;
    }
}
