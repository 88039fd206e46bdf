package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.BeanDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.BuilderBasedDeserializer;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Deserializer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A class that Jackson 2 reads property by property. */
final class Jackson2Bean implements Bean {
    private final ObjectMapper mapper;
    private final JavaType type;
    private final BeanDeserializerBase reader;
    private final BeanDescription description;

    private Jackson2Bean(ObjectMapper mapper, JavaType type, BeanDeserializerBase reader) {
        this.mapper = mapper;
        this.type = type;
        this.reader = reader;
        description = mapper.getDeserializationConfig().introspect(type);
    }

    static @Nullable Bean ifPlain(ObjectMapper mapper, JavaType type, JsonDeserializer<?> reader) {
        if (reader.getClass() != BeanDeserializer.class && reader.getClass() != BuilderBasedDeserializer.class) {
            return null;
        }
        BeanDeserializerBase bean = (BeanDeserializerBase) reader;
        boolean isPlain = bean.getObjectIdReader() == null
                && !bean.isCaseInsensitive()
                && !bean.getValueInstantiator().canCreateUsingDelegate();
        // An abstract type may be mapped to the class that is read.
        JavaType read = reader instanceof BuilderBasedDeserializer ? type : bean.getValueType();
        return isPlain ? new Jackson2Bean(mapper, read, bean) : null;
    }

    @Override
    public Class<?> rawClass() {
        return type.getRawClass();
    }

    @Override
    public Object identity() {
        List<Object> identity = new ArrayList<>();
        identity.add(type);
        reader.properties().forEachRemaining(property -> identity.add(property.getName()));
        return identity;
    }

    @Override
    public List<Property> properties() {
        List<Property> properties = new ArrayList<>();
        reader.properties().forEachRemaining(property -> properties.add(new Jackson2Property(mapper, property)));
        return properties;
    }

    @Override
    public Map<String, String> declaredNames() {
        Map<String, String> names = new LinkedHashMap<>();
        description.findProperties().forEach(property -> names.put(property.getName(), property.getInternalName()));
        return names;
    }

    @Override
    public Set<String> ignoredNames() {
        return ignoredNames(mapper.getDeserializationConfig(), description);
    }

    static Set<String> ignoredNames(DeserializationConfig config, BeanDescription description) {
        // Jackson learns of them as it collects the properties.
        var unused = description.findProperties();
        Set<String> ignored = new HashSet<>(description.getIgnoredPropertyNames());
        JsonIgnoreProperties.Value listed =
                config.getDefaultPropertyIgnorals(description.getBeanClass(), description.getClassInfo());
        if (listed != null) {
            ignored.addAll(listed.findIgnoredForDeserialization());
        }
        return ignored;
    }

    @Override
    public Set<String> writtenNames() {
        Set<String> written = new HashSet<>();
        try {
            BeanDescription writing = mapper.getSerializationConfig().introspect(type);
            writing.findProperties().stream()
                    .filter(BeanPropertyDefinition::couldSerialize)
                    .forEach(property -> written.add(property.getName()));
            JsonIgnoreProperties.Value listed =
                    mapper.getDeserializationConfig().getDefaultPropertyIgnorals(rawClass(), writing.getClassInfo());
            if (listed != null) {
                written.removeAll(listed.findIgnoredForSerialization());
            }
        } catch (IllegalArgumentException conflictingGetters) {
            written.clear();
        }
        return written;
    }

    @Override
    public Object instantiator() {
        return reader.getValueInstantiator();
    }

    @Override
    public Deserializer deserializer() {
        return new Jackson2Deserializer(mapper, type, reader, null);
    }

    @Override
    public JsonInclude.Include inclusion(Class<?> propertyType) {
        JsonInclude.Value fallback = mapper.getDeserializationConfig().getDefaultPropertyInclusion();
        return description
                .findPropertyInclusion(
                        mapper.getDeserializationConfig().getDefaultInclusion(rawClass(), propertyType, fallback))
                .getValueInclusion();
    }

    @Override
    public boolean hasBuilder() {
        return reader instanceof BuilderBasedDeserializer;
    }

    @Override
    public boolean collectsOtherNames() {
        return description.findAnySetterAccessor() != null
                || description.findProperties().stream()
                        .map(BeanPropertyDefinition::getPrimaryMember)
                        .anyMatch(member -> member != null && takesOtherNames(member));
    }

    private static boolean takesOtherNames(AnnotatedMember member) {
        JsonTypeInfo ids = member.getAnnotation(JsonTypeInfo.class);
        return member.hasAnnotation(JsonUnwrapped.class)
                || (ids != null && ids.include() == JsonTypeInfo.As.EXTERNAL_PROPERTY);
    }

    @Override
    public boolean takesScalar() {
        ValueInstantiator maker = reader.getValueInstantiator();
        return maker.canCreateUsingArrayDelegate()
                || maker.canCreateFromString()
                || maker.canCreateFromInt()
                || maker.canCreateFromLong()
                || maker.canCreateFromDouble()
                || maker.canCreateFromBoolean()
                || maker.canCreateFromBigInteger()
                || maker.canCreateFromBigDecimal();
    }
}
