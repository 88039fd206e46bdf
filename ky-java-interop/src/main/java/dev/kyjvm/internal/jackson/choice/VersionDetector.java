package dev.kyjvm.internal.jackson.choice;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedWithParams;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.util.ClassUtil;
import dev.kyjvm.internal.android.BeyondAndroid26;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JacksonSerializable;

/**
 * Finds out whether a type is made for Jackson 2 or 3, from the annotations and classes that it contains. The choice
 * matters: each version silently ignores the other's databind annotations, and reads the other's JsonNode as a bean.
 */
@BeyondAndroid26
final class VersionDetector {
    private static final String OF_JACKSON_2 = "com.fasterxml.jackson.databind.annotation.";
    private static final String OF_JACKSON_3 = "tools.jackson.databind.annotation.";

    private final ObjectMapper introspector;
    private final Set<JavaType> seenTypes = new HashSet<>();
    private final Set<Class<?>> seenClasses = new HashSet<>();
    private @Nullable Class<?> onlyFor2;
    private @Nullable Class<?> onlyFor3;
    private boolean anyFor3;

    private VersionDetector(ObjectMapper introspector) {
        this.introspector = introspector;
    }

    enum MadeFor {
        /** Nothing in it is specific to one version. */
        ANY,
        /** Each class with one version's annotations also has the other's. */
        BOTH,
        JACKSON_2,
        JACKSON_3
    }

    /** @throws IllegalArgumentException where neither Jackson would get all of the type right */
    static MadeFor of(Type type, ObjectMapper introspector) {
        VersionDetector detector = new VersionDetector(introspector);
        detector.visit(introspector.constructType(type));
        if (detector.onlyFor2 == null && detector.onlyFor3 == null) {
            return detector.anyFor3 ? MadeFor.BOTH : MadeFor.ANY;
        }
        if (detector.onlyFor2 == null || detector.onlyFor3 == null) {
            return detector.onlyFor2 == null ? MadeFor.JACKSON_3 : MadeFor.JACKSON_2;
        }
        throw new IllegalArgumentException(type.getTypeName() + " needs Jackson 2 for " + detector.onlyFor2.getName()
                + " and Jackson 3 for " + detector.onlyFor3.getName()
                + ": use the annotations and JsonNode of one Jackson, or set a codec");
    }

    private void visit(@Nullable JavaType type) {
        if (type == null || !seenTypes.add(type)) {
            return;
        }
        visit(type.getRawClass());
        visit(type.getKeyType());
        visit(type.getContentType());
        type.getBindings().getTypeParameters().forEach(this::visit);
    }

    private void visit(Class<?> type) {
        if (type.isArray() || type.isPrimitive() || type.getName().startsWith("java.") || !seenClasses.add(type)) {
            return;
        }
        Set<Annotation> annotations = annotationsIn(type);
        recordNeeds(type, isFor2(type, annotations), isFor3(type, annotations));
        if (JsonNode.class.isAssignableFrom(type) || tools.jackson.databind.JsonNode.class.isAssignableFrom(type)) {
            return;
        }
        visitSubtypes(type, annotations);
        visitProperties(introspector.constructType(type));
    }

    private void recordNeeds(Class<?> type, boolean isFor2, boolean isFor3) {
        anyFor3 |= isFor3;
        if (isFor2 && !isFor3) {
            onlyFor2 = type;
        } else if (isFor3 && !isFor2) {
            onlyFor3 = type;
        }
    }

    private void visitSubtypes(Class<?> type, Set<Annotation> annotations) {
        for (Annotation annotation : annotations) {
            if (annotation instanceof JsonSubTypes listed) {
                Stream.of(listed.value()).forEach(subtype -> visit(subtype.value()));
            } else if (annotation instanceof JsonTypeInfo info) {
                visit(info.defaultImpl());
                if (type.isSealed()) {
                    Stream.of(type.getPermittedSubclasses()).forEach(this::visit);
                }
            }
        }
    }

    private void visitProperties(JavaType type) {
        List<JavaType> held = new ArrayList<>();
        try {
            for (BeanDescription bean : List.of(
                    introspector.getSerializationConfig().introspect(type),
                    introspector.getDeserializationConfig().introspect(type))) {
                bean.findProperties().stream()
                        .filter(property -> !isIgnored(property, bean))
                        .map(BeanPropertyDefinition::getPrimaryType)
                        .forEach(held::add);
                held.addAll(typesOutsideProperties(bean));
            }
        } catch (IllegalArgumentException conflictingAccessors) {
            // Reading or writing the class says what is wrong with it.
        }
        held.forEach(this::visit);
    }

    /** The types in its {@code @JsonValue}, {@code @JsonCreator}, any-getter and any-setter. */
    private static List<JavaType> typesOutsideProperties(BeanDescription bean) {
        List<AnnotatedMember> members = new ArrayList<>(bean.getConstructors());
        members.addAll(bean.getFactoryMethods());
        members.removeIf(creator -> !creator.hasAnnotation(JsonCreator.class));
        Stream.of(bean.findJsonValueAccessor(), bean.findAnyGetter(), bean.findAnySetterAccessor())
                .filter(Objects::nonNull)
                .forEach(members::add);
        List<JavaType> held = new ArrayList<>();
        for (AnnotatedMember member : members) {
            held.add(member.getType());
            if (member instanceof AnnotatedWithParams code) {
                IntStream.range(0, code.getParameterCount())
                        .mapToObj(code::getParameterType)
                        .forEach(held::add);
            }
        }
        return held;
    }

    /** Older versions list a record's ignored components among its properties. */
    private static boolean isIgnored(BeanPropertyDefinition property, BeanDescription bean) {
        AnnotatedMember accessor = bean.getClassInfo().findMethod(property.getInternalName(), null);
        JsonIgnore mark = accessor == null ? null : accessor.getAnnotation(JsonIgnore.class);
        return mark != null && mark.value();
    }

    /** Those on the class, its members and their parameters, and on all that it extends. */
    private static Set<Annotation> annotationsIn(Class<?> type) {
        Set<Annotation> found = new HashSet<>();
        for (Class<?> owner : ClassUtil.findRawSuperTypes(type, Object.class, true)) {
            collect(owner, found);
            Stream.of(owner.getDeclaredFields()).forEach(field -> collect(field, found));
            Stream.of(owner.getDeclaredConstructors()).forEach(constructor -> collect(constructor, found));
            Stream.of(ClassUtil.getClassMethods(owner)).forEach(method -> collect(method, found));
        }
        return found;
    }

    private static void collect(AnnotatedElement element, Set<Annotation> found) {
        List<Annotation> annotations = new ArrayList<>(List.of(element.getDeclaredAnnotations()));
        if (element instanceof Executable code) {
            Stream.of(code.getParameterAnnotations()).map(List::of).forEach(annotations::addAll);
        }
        for (Annotation annotation : annotations) {
            if (found.add(annotation)
                    && annotation.annotationType().isAnnotationPresent(JacksonAnnotationsInside.class)) {
                collect(annotation.annotationType(), found);
            }
        }
    }

    /** JsonSerializable also covers JsonNode. */
    private static boolean isFor2(Class<?> type, Set<Annotation> annotations) {
        return JsonSerializable.class.isAssignableFrom(type) || hasAny(annotations, OF_JACKSON_2);
    }

    private static boolean isFor3(Class<?> type, Set<Annotation> annotations) {
        return JacksonSerializable.class.isAssignableFrom(type) || hasAny(annotations, OF_JACKSON_3);
    }

    private static boolean hasAny(Set<Annotation> annotations, String prefix) {
        return annotations.stream()
                .anyMatch(annotation -> annotation.annotationType().getName().startsWith(prefix));
    }
}
