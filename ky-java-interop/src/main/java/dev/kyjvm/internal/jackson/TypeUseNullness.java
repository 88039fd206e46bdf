package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.android.BeyondAndroid26;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedTypeVariable;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;

/** Nullness from annotations on types, as JSpecify's are. Android cannot reflect on those. */
@BeyondAndroid26
final class TypeUseNullness extends Nullness {
    private final AnnotatedType type;
    private final boolean nullMarked;

    private TypeUseNullness(AnnotatedType type, boolean nullMarked, boolean nonNull) {
        super(nonNull);
        this.type = type;
        this.nullMarked = nullMarked;
    }

    /** The parameter that takes the value, where there is one, may allow a null that the field does not. */
    static Nullness of(Field field, Bean.Property taker, Annotation[] declared) {
        if (taker.member() instanceof Executable code) {
            AnnotatedType[] parameters = code.getAnnotatedParameterTypes();
            int index = taker.parameterIndex();
            if (index < parameters.length && saysNullable(parameters[index].getAnnotations())) {
                return UNKNOWN;
            }
        }
        return of(field.getAnnotatedType(), declared, isNullMarked(field.getDeclaringClass()));
    }

    @Override
    Nullness content() {
        if (type instanceof AnnotatedParameterizedType generic) {
            AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
            return of(arguments[arguments.length - 1], new Annotation[0], nullMarked);
        }
        return type instanceof AnnotatedArrayType array
                ? of(array.getAnnotatedGenericComponentType(), new Annotation[0], nullMarked)
                : UNKNOWN;
    }

    private static Nullness of(AnnotatedType type, Annotation[] declared, boolean nullMarked) {
        boolean isOpen = type instanceof AnnotatedTypeVariable || type instanceof AnnotatedWildcardType;
        boolean byDefault = nullMarked && !isOpen && !saysNullable(type.getAnnotations()) && !saysNullable(declared);
        return new TypeUseNullness(
                type, nullMarked, byDefault || saysNonNull(type.getAnnotations()) || saysNonNull(declared));
    }

    private static boolean isNullMarked(Class<?> owner) {
        for (Class<?> scope = owner; scope != null; scope = scope.getEnclosingClass()) {
            if (hasOneOf(scope.getAnnotations(), "NullMarked", "NullUnmarked")) {
                return hasOneOf(scope.getAnnotations(), "NullMarked");
            }
        }
        Annotation[] ofPackage = owner.getPackage().getAnnotations();
        return hasOneOf(ofPackage, "NullMarked")
                || (!hasOneOf(ofPackage, "NullUnmarked")
                        && hasOneOf(owner.getModule().getAnnotations(), "NullMarked"));
    }
}
