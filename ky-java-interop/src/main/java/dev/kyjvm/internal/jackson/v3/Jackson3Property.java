package dev.kyjvm.internal.jackson.v3;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Place;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;

/** A property that Jackson 3 can set. */
final class Jackson3Property implements Bean.Property {
    private final ObjectMapper mapper;
    private final SettableBeanProperty property;

    Jackson3Property(ObjectMapper mapper, SettableBeanProperty property) {
        this.mapper = mapper;
        this.property = property;
    }

    @Override
    public List<String> names() {
        List<String> names = new ArrayList<>();
        names.add(property.getName());
        property.findAliases(mapper.deserializationConfig()).forEach(alias -> names.add(alias.getSimpleName()));
        return names;
    }

    @Override
    public Place place() {
        return Jackson3Place.given(
                mapper, property.getType(), property.getValueDeserializer(), property.getValueTypeDeserializer());
    }

    @Override
    public List<Annotation> annotations() {
        List<Annotation> annotations = new ArrayList<>();
        AnnotatedMember member = property.getMember();
        try {
            if (member != null) {
                member.annotations().forEach(annotations::add);
            }
        } catch (NullPointerException none) {
            // Jackson 3.0 throws this for a parameter without annotations.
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
