package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Place;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A property that Jackson 2 can set. */
final class Jackson2Property implements Bean.Property {
    private final ObjectMapper mapper;
    private final SettableBeanProperty property;

    Jackson2Property(ObjectMapper mapper, SettableBeanProperty property) {
        this.mapper = mapper;
        this.property = property;
    }

    @Override
    public List<String> names() {
        List<String> names = new ArrayList<>();
        names.add(property.getName());
        property.findAliases(mapper.getDeserializationConfig()).forEach(alias -> names.add(alias.getSimpleName()));
        return names;
    }

    @Override
    public Place place() {
        return Jackson2Place.given(
                mapper, property.getType(), property.getValueDeserializer(), property.getValueTypeDeserializer());
    }

    @Override
    public List<Annotation> annotations() {
        List<Annotation> annotations = new ArrayList<>();
        AnnotatedMember member = property.getMember();
        if (member != null && member.getAllAnnotations() != null) {
            member.getAllAnnotations().annotations().forEach(annotations::add);
        }
        return annotations;
    }

    @Override
    public @Nullable Member member() {
        return property.getMember() == null ? null : property.getMember().getMember();
    }

    @Override
    public int parameterIndex() {
        return property.getMember() instanceof AnnotatedParameter parameter ? parameter.getIndex() : 0;
    }

    @Override
    public boolean isCreatorParameter() {
        return property.getMember() instanceof AnnotatedParameter;
    }

    @Override
    public @Nullable Nulls onNull() {
        return property.getMetadata().getValueNulls();
    }

    @Override
    public boolean hasRuleForNullContent() {
        return property.getMetadata().getContentNulls() != null;
    }

    @Override
    public boolean isRequired() {
        return property.isRequired();
    }

    @Override
    public boolean isInjected() {
        return property.getInjectableValueId() != null;
    }

    @Override
    public boolean isIgnorable() {
        return property.isIgnorable();
    }

    @Override
    public boolean hasExternalTypeId() {
        return property.hasValueTypeDeserializer()
                && property.getValueTypeDeserializer().getTypeInclusion() == JsonTypeInfo.As.EXTERNAL_PROPERTY;
    }
}
