package dev.kyjvm.interop;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.deser.BeanDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.BuilderBasedDeserializer;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.std.ContainerDeserializerBase;
import com.fasterxml.jackson.databind.deser.std.EnumDeserializer;
import com.fasterxml.jackson.databind.deser.std.ReferenceTypeDeserializer;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import com.fasterxml.jackson.databind.util.ClassUtil;
import dev.kyjvm.internal.bridge.Shape;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes types by the deserializers that a mapper has for them, so its names, aliases and modules all count. */
final class JacksonShapes {
    private static final boolean HAS_TYPE_ANNOTATIONS = !"Dalvik".equals(System.getProperty("java.vm.name"));
    private static final Map<Class<?>, Shape> SCALARS = new HashMap<>();

    static {
        SCALARS.put(String.class, Shape.STRING);
        SCALARS.put(Boolean.class, Shape.BOOLEAN);
        SCALARS.put(Byte.class, Shape.BYTE);
        SCALARS.put(Short.class, Shape.SHORT);
        SCALARS.put(Integer.class, Shape.INT);
        SCALARS.put(Long.class, Shape.LONG);
        SCALARS.put(BigInteger.class, Shape.BIG_INTEGER);
        SCALARS.put(Float.class, Shape.FLOAT);
        SCALARS.put(Double.class, Shape.DOUBLE);
        SCALARS.put(BigDecimal.class, Shape.BIG_DECIMAL);
        SCALARS.put(Number.class, Shape.BIG_DECIMAL);
    }

    private final ObjectMapper mapper;
    private final DeserializationConfig config;
    private final Map<List<?>, Shape> beans = new ConcurrentHashMap<>();

    JacksonShapes(ObjectMapper mapper) {
        this.mapper = mapper;
        config = mapper.getDeserializationConfig();
    }

    Shape.Slot slot(JavaType type) {
        return slot(type, null, Nullness.UNKNOWN);
    }

    private Shape.Slot slot(JavaType type, @Nullable JsonDeserializer<?> reader, Nullness nullness) {
        return new Shape.Slot(
                takesNull(type, nullness),
                () -> described(() -> {
                    JsonDeserializer<?> own =
                            reader == null ? context(null).findContextualValueDeserializer(type, null) : reader;
                    return shape(type, own, config.findTypeDeserializer(type), nullness);
                }));
    }

    private Shape shape(
            JavaType type, JsonDeserializer<?> reader, @Nullable TypeDeserializer subtypes, Nullness nullness)
            throws JsonMappingException {
        Class<?> raw = type.isPrimitive() ? ClassUtil.wrapperType(type.getRawClass()) : type.getRawClass();
        Predicate<byte[]> probe = probe(reader, subtypes);
        boolean isJacksons = reader.getClass().getName().startsWith("com.fasterxml.jackson.")
                && !(reader instanceof StdDelegatingDeserializer);
        Shape scalar = SCALARS.get(raw);
        if (subtypes != null) {
            return union(type, subtypes, probe);
        } else if (!isJacksons
                || config.getDefaultPropertyFormat(type.getRawClass()).hasShape()) {
            return opaque(type, probe);
        } else if (scalar != null) {
            return scalar;
        } else if (reader instanceof EnumDeserializer && isWrittenByName(type)) {
            return Shape.string("a value of " + raw.getSimpleName(), probe);
        } else if (raw == Character.class) {
            return Shape.string("one character", probe);
        } else if (reader instanceof ReferenceTypeDeserializer
                && type.getContentType().getValueHandler() == null) {
            JavaType content = type.getContentType();
            return shape(
                    content,
                    context(null).findContextualValueDeserializer(content, null),
                    config.findTypeDeserializer(content),
                    nullness.content());
        } else if (type.isContainerType()
                && raw != byte[].class
                && raw != char[].class
                && !(reader instanceof BeanDeserializerBase)) {
            return container(type, reader, nullness);
        }
        return reader instanceof BeanDeserializerBase bean && isPlain(bean)
                ? orScalar(bean(type, bean), bean, probe)
                : opaque(type, probe);
    }

    private Shape container(JavaType type, JsonDeserializer<?> reader, Nullness nullness) {
        JavaType content = type.getContentType();
        JsonDeserializer<?> items =
                reader instanceof ContainerDeserializerBase<?> container ? container.getContentDeserializer() : null;
        Shape.Slot slot = content.getTypeHandler() instanceof TypeDeserializer subtypes && items != null
                ? new Shape.Slot(
                        takesNull(content, nullness.content()), () -> union(content, subtypes, probe(items, subtypes)))
                : slot(content, items == null ? content.getValueHandler() : items, nullness.content());
        return type.isMapLikeType() ? Shape.map(slot) : Shape.array(slot);
    }

    private Shape union(JavaType type, TypeDeserializer subtypes, Predicate<byte[]> probe) {
        JsonTypeInfo.As place = subtypes.getTypeInclusion();
        if (place == JsonTypeInfo.As.EXTERNAL_PROPERTY) {
            return Shape.ANY;
        }
        boolean isNamedInside = (place == JsonTypeInfo.As.PROPERTY || place == JsonTypeInfo.As.EXISTING_PROPERTY)
                && Arrays.asList(JsonTypeInfo.Id.NAME, JsonTypeInfo.Id.SIMPLE_NAME)
                        .contains(subtypes.getTypeIdResolver().getMechanism());
        return isNamedInside && !type.isJavaLangObject() && !type.isEnumType()
                ? Shape.union(
                        subtypes.getPropertyName(), name -> Optional.ofNullable(variant(type, subtypes, name)), probe)
                : opaque(type, probe);
    }

    private @Nullable Shape variant(JavaType base, TypeDeserializer subtypes, String name) {
        try {
            JavaType found = subtypes.getTypeIdResolver().typeFromId(context(null), name);
            JavaType type = found == null ? null : config.constructSpecializedType(base, found.getRawClass());
            return type != null
                            && context(null).findContextualValueDeserializer(type, null)
                                    instanceof BeanDeserializerBase bean
                            && isPlain(bean)
                    ? bean(type, bean)
                    : null;
        } catch (IOException | IllegalArgumentException unknown) {
            return null;
        }
    }

    private Shape bean(JavaType type, BeanDeserializerBase reader) {
        List<SettableBeanProperty> settable = new ArrayList<>();
        reader.properties().forEachRemaining(settable::add);
        List<Object> key = new ArrayList<>(Collections.singletonList(type));
        settable.forEach(property -> key.add(property.getName()));
        return beans.computeIfAbsent(key, absent -> object(type, settable, reader instanceof BuilderBasedDeserializer));
    }

    private Shape object(JavaType type, List<SettableBeanProperty> settable, boolean hasBuilder) {
        BeanDescription bean = config.introspect(type);
        Map<String, BeanPropertyDefinition> definitions = new LinkedHashMap<>();
        bean.findProperties().forEach(definition -> definitions.put(definition.getName(), definition));
        List<String> order = new ArrayList<>(definitions.keySet());
        settable.sort(Comparator.comparingInt(property -> order.indexOf(property.getName())));
        List<Shape.Property> properties = new ArrayList<>();
        // What a builder takes beside its properties is for binding to judge.
        boolean takesAny = hasBuilder
                || bean.findAnySetterAccessor() != null
                || settable.stream().anyMatch(property -> property.getAnnotation(JsonAnySetter.class) != null)
                || definitions.values().stream()
                        .anyMatch(known -> known.getPrimaryMember() != null
                                && known.getPrimaryMember().hasAnnotation(JsonUnwrapped.class));
        for (SettableBeanProperty property : settable) {
            BeanPropertyDefinition definition = definitions.get(property.getName());
            if (!property.isIgnorable()
                    && Stream.of(JsonUnwrapped.class, JsonAnySetter.class, JsonBackReference.class)
                            .allMatch(mark -> property.getAnnotation(mark) == null)) {
                properties.add(property(
                        property,
                        bean.findPropertyInclusion(config.getDefaultPropertyInclusion()),
                        field(
                                type.getRawClass(),
                                definition == null ? property.getName() : definition.getInternalName())));
            }
            takesAny |= property.hasValueTypeDeserializer()
                    && property.getValueTypeDeserializer().getTypeInclusion() == JsonTypeInfo.As.EXTERNAL_PROPERTY;
        }
        // The type knows these, though it does not read them.
        Set<String> ignored = new HashSet<>(bean.getIgnoredPropertyNames());
        JsonIgnoreProperties.Value listed = config.getDefaultPropertyIgnorals(type.getRawClass(), bean.getClassInfo());
        ignored.addAll(listed == null ? Collections.emptySet() : listed.findIgnoredForDeserialization());
        settable.forEach(property -> ignored.remove(property.isIgnorable() ? "" : property.getName()));
        ignored.forEach(name -> properties.add(
                new Shape.Property(Collections.singletonList(name), false, new Shape.Slot(true, () -> Shape.ANY))));
        return Shape.object(properties, takesAny);
    }

    private Shape.Property property(SettableBeanProperty property, JsonInclude.Value inclusion, @Nullable Field field) {
        List<Annotation> marks =
                new ArrayList<>(field == null ? Collections.emptyList() : Arrays.asList(field.getAnnotations()));
        if (property.getMember() != null && property.getMember().getAllAnnotations() != null) {
            property.getMember().getAllAnnotations().annotations().forEach(marks::add);
        }
        Annotation[] declared = marks.toArray(new Annotation[0]);
        Nullness nullness = field != null && HAS_TYPE_ANNOTATIONS
                ? TypeUseNullness.of(field, property.getMember(), declared)
                : new Nullness(Nullness.saysNonNull(declared));
        JavaType type = property.getType();
        Nulls onNull = property.getMetadata().getValueNulls();
        boolean hasDefault =
                onNull == Nulls.SKIP || onNull == Nulls.AS_EMPTY || property.getInjectableValueId() != null;
        JsonInclude ownInclusion = property.getAnnotation(JsonInclude.class);
        boolean isLeftOutWhenDefault = (ownInclusion == null ? inclusion.getValueInclusion() : ownInclusion.value())
                == JsonInclude.Include.NON_DEFAULT;
        boolean nullable = hasDefault || (takesNull(type, nullness) && onNull != Nulls.FAIL);
        List<String> names = new ArrayList<>(Collections.singletonList(property.getName()));
        property.findAliases(config).forEach(alias -> names.add(alias.getSimpleName()));
        JsonDeserializer<?> reader = property.getValueDeserializer();
        TypeDeserializer subtypes = property.getValueTypeDeserializer();
        // A format can make a number a string, or one item a list. Jackson hides what it made of an Optional's content.
        boolean hasFormat = Stream.of(JsonFormat.class, JsonSerialize.class, JsonIgnoreProperties.class)
                        .anyMatch(mark -> property.getAnnotation(mark) != null)
                || property.getMetadata().getContentNulls() != null
                || (type.isReferenceType()
                        && marks.stream()
                                .anyMatch(
                                        mark -> mark.annotationType().getName().contains("JsonDeserialize")));
        Supplier<Shape> shape = () -> reader == null
                ? Shape.ANY
                : hasFormat
                        ? opaque(type, probe(reader, subtypes))
                        : described(() -> shape(type, reader, subtypes, nullness));
        return new Shape.Property(
                names,
                property.isRequired() || (!hasDefault && !isLeftOutWhenDefault && !takesNull(type, nullness)),
                new Shape.Slot(nullable, shape));
    }

    private Predicate<byte[]> probe(JsonDeserializer<?> reader, @Nullable TypeDeserializer subtypes) {
        return json -> {
            try (JsonParser parser = mapper.createParser(json)) {
                parser.nextToken();
                var unused = subtypes == null
                        ? reader.deserialize(parser, context(parser))
                        : reader.deserializeWithType(parser, context(parser), subtypes);
                return true;
            } catch (IOException | RuntimeException refused) {
                return false;
            }
        };
    }

    private DefaultDeserializationContext context(@Nullable JsonParser parser) {
        return ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createInstance(config, parser, mapper.getInjectableValues());
    }

    private static boolean takesNull(JavaType type, Nullness nullness) {
        return !type.isPrimitive()
                && (!nullness.nonNull
                        || type.isReferenceType()
                        || type.getRawClass().getName().startsWith("java.util.Optional")
                        || type.isTypeOrSubTypeOf(JsonNode.class));
    }

    private static boolean isPlain(BeanDeserializerBase bean) {
        ValueInstantiator maker = bean.getValueInstantiator();
        return (bean.getClass() == BeanDeserializer.class || bean.getClass() == BuilderBasedDeserializer.class)
                && bean.getObjectIdReader() == null
                && !bean.isCaseInsensitive()
                && !maker.canCreateUsingDelegate();
    }

    /** A class with a constructor of one argument can be made from that argument alone. */
    private static Shape orScalar(Shape object, BeanDeserializerBase bean, Predicate<byte[]> probe) {
        ValueInstantiator maker = bean.getValueInstantiator();
        boolean takesScalar = maker.canCreateUsingArrayDelegate()
                || maker.canCreateFromString()
                || maker.canCreateFromInt()
                || maker.canCreateFromLong()
                || maker.canCreateFromDouble()
                || maker.canCreateFromBoolean()
                || maker.canCreateFromBigInteger()
                || maker.canCreateFromBigDecimal();
        return takesScalar ? object.orWhatever(probe) : object;
    }

    private boolean isWrittenByName(JavaType type) {
        BeanDescription description = config.introspect(type);
        return description.findJsonValueAccessor() == null
                && !description.getClassInfo().hasAnnotation(JsonFormat.class)
                && !mapper.isEnabled(SerializationFeature.WRITE_ENUMS_USING_INDEX);
    }

    private static Shape opaque(JavaType type, Predicate<byte[]> probe) {
        return Shape.opaque("a valid " + type.getRawClass().getSimpleName(), probe);
    }

    private static @Nullable Field field(Class<?> owner, String name) {
        return Arrays.stream(owner.getDeclaredFields())
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElse(owner.getSuperclass() == null ? null : field(owner.getSuperclass(), name));
    }

    private interface Describing {
        Shape shape() throws JsonMappingException;
    }

    /** Where Jackson has no reader for a type, binding says so. */
    private static Shape described(Describing describing) {
        try {
            return describing.shape();
        } catch (JsonMappingException unreadable) {
            return Shape.ANY;
        }
    }
}
