package dev.kyjvm.interop;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.NullUnmarked;

/** Makes values of any type of the corpus, with a taste for the edges of each range. */
@NullUnmarked
final class RandomValues {
    private static final int DEEPEST = 5;
    private static final TypeFactory TYPES = TypeFactory.defaultInstance();

    @SuppressWarnings("JavaUtilDate") // Users have it.
    private static final Map<Class<?>, List<?>> SCALARS = Map.ofEntries(
            Map.entry(String.class, List.of("", "a", "12", "NaN", "null", "\u00e9\"\\\n\ud83d\ude00")),
            Map.entry(Boolean.class, List.of(true, false)),
            Map.entry(Character.class, List.of('a', '7', '"')),
            Map.entry(Byte.class, List.of((byte) 0, Byte.MIN_VALUE, Byte.MAX_VALUE)),
            Map.entry(Short.class, List.of((short) 0, Short.MIN_VALUE, Short.MAX_VALUE)),
            Map.entry(Integer.class, List.of(0, 7, Integer.MIN_VALUE, Integer.MAX_VALUE)),
            Map.entry(Long.class, List.of(0L, 7L, Long.MIN_VALUE, Long.MAX_VALUE)),
            Map.entry(Float.class, List.of(0f, 0.1f, Float.MAX_VALUE, Float.NaN, Float.NEGATIVE_INFINITY)),
            Map.entry(Double.class, List.of(0d, -1e-300, Double.MAX_VALUE, Double.NaN, Double.POSITIVE_INFINITY)),
            Map.entry(BigInteger.class, List.of(BigInteger.ZERO, BigInteger.TEN.pow(40))),
            Map.entry(BigDecimal.class, List.of(new BigDecimal("1.10"), new BigDecimal("1E+400"))),
            Map.entry(UUID.class, List.of(new UUID(1, 2))),
            Map.entry(Instant.class, List.of(Instant.EPOCH, Instant.parse("9999-12-31T23:59:59.5Z"))),
            Map.entry(LocalDate.class, List.of(LocalDate.of(2026, 2, 1), LocalDate.of(9999, 12, 31))),
            Map.entry(
                    OffsetDateTime.class,
                    List.of(Instant.ofEpochSecond(1709547330).atOffset(ZoneOffset.UTC))),
            Map.entry(Duration.class, List.of(Duration.ZERO, Duration.ofDays(40_000_000))),
            Map.entry(Date.class, List.of(new Date(0), new Date(1709547330000L))),
            Map.entry(Object.class, List.of("text", 5, true)));

    private final Random random;

    RandomValues(long seed) {
        random = new Random(seed);
    }

    Object of(Type type) throws ReflectiveOperationException {
        return of(TYPES.constructType(type), 0);
    }

    private Object of(JavaType type, int depth) throws ReflectiveOperationException {
        Class<?> raw = type.isPrimitive()
                ? Array.get(Array.newInstance(type.getRawClass(), 1), 0).getClass()
                : type.getRawClass();
        int size = depth >= DEEPEST ? 0 : random.nextInt(3);
        if (SCALARS.containsKey(raw)) {
            return oneOf(SCALARS.get(raw));
        } else if (raw.isEnum()) {
            return oneOf(Arrays.asList(raw.getEnumConstants()));
        } else if (raw.isSealed()) {
            return of(TYPES.constructType(oneOf(Arrays.asList(raw.getPermittedSubclasses()))), depth);
        } else if (raw == Optional.class) {
            return size == 0 ? Optional.empty() : Optional.of(of(type.containedType(0), depth + 1));
        } else if (type.isContainerType()) {
            return container(type, size, depth + 1);
        }
        return raw.isRecord() ? record(type, depth + 1) : bean(type, depth + 1);
    }

    @SuppressWarnings("unchecked")
    private Object container(JavaType type, int size, int depth) throws ReflectiveOperationException {
        Class<?> raw = type.getRawClass();
        Object container;
        if (raw.isArray()) {
            container = Array.newInstance(raw.getComponentType(), size);
        } else if (raw.isInterface()) {
            container = raw == Map.class
                    ? new LinkedHashMap<>()
                    : raw == Set.class ? new LinkedHashSet<>() : new ArrayList<>();
        } else {
            container = raw.getDeclaredConstructor().newInstance();
        }
        for (int i = 0; i < size; i++) {
            Object item = of(type.getContentType(), depth);
            if (container instanceof Map<?, ?> map) {
                ((Map<Object, Object>) map).put(of(type.getKeyType(), depth), item);
            } else if (container instanceof Collection<?> items) {
                ((Collection<Object>) items).add(item);
            } else {
                Array.set(container, i, item);
            }
        }
        return container;
    }

    private Object record(JavaType type, int depth) throws ReflectiveOperationException {
        RecordComponent[] components = type.getRawClass().getRecordComponents();
        Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = of(TYPES.resolveMemberType(components[i].getGenericType(), type.getBindings()), depth);
        }
        Constructor<?> canonical = type.getRawClass()
                .getDeclaredConstructor(
                        Arrays.stream(components).map(RecordComponent::getType).toArray(Class[]::new));
        canonical.setAccessible(true);
        return canonical.newInstance(values);
    }

    private Object bean(JavaType type, int depth) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getRawClass().getDeclaredConstructor();
        constructor.setAccessible(true);
        Object bean = constructor.newInstance();
        for (JavaType owner = type; !owner.isJavaLangObject(); owner = owner.getSuperClass()) {
            for (Field field : owner.getRawClass().getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    field.set(bean, of(TYPES.resolveMemberType(field.getGenericType(), owner.getBindings()), depth));
                }
            }
        }
        return bean;
    }

    private <T> T oneOf(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }
}
