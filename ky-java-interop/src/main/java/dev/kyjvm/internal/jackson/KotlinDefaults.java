package dev.kyjvm.internal.jackson;

import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import kotlin.Metadata;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.jvm.KotlinReflectionNotSupportedError;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;

/** The default values of Kotlin classes, which jackson-module-kotlin applies. */
final class KotlinDefaults {
    private KotlinDefaults() {}

    /** True also where that is not certain. */
    static boolean has(Bean bean, Bean.Property property, String declaredName) {
        if (!bean.rawClass().isAnnotationPresent(Metadata.class)) {
            return false;
        }
        Member member = property.member();
        if (!property.isCreatorParameter()) {
            // Kotlin has no property without an initializer or a value from the constructor.
            return true;
        }
        return isMadeByModule(bean)
                && !(member instanceof Constructor<?> && isAlwaysNeeded(bean.rawClass(), declaredName));
    }

    private static boolean isMadeByModule(Bean bean) {
        return bean.instantiator().getClass().getName().contains(".module.kotlin.");
    }

    /** The module brings kotlin-reflect, which these calls need. */
    private static boolean isAlwaysNeeded(Class<?> type, String name) {
        try {
            boolean isNamed = false;
            for (KFunction<?> constructor :
                    JvmClassMappingKt.getKotlinClass(type).getConstructors()) {
                for (KParameter parameter : constructor.getParameters()) {
                    if (name.equals(parameter.getName()) && parameter.isOptional()) {
                        return false;
                    }
                    isNamed |= name.equals(parameter.getName());
                }
            }
            return isNamed;
        } catch (KotlinReflectionNotSupportedError | RuntimeException unknown) {
            return false;
        }
    }
}
