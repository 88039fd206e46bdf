package dev.kyjvm.internal.jackson.choice;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import dev.kyjvm.internal.jackson.v3.Jackson3Mapper;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The default mappers of both Jacksons as one: Jackson 3 for the types that are made for it, and Jackson 2 for the rest. */
final class EitherJackson implements Mapper {
    private final ObjectMapper introspector = Jackson2Mapper.defaults().build();
    private final Map<Type, Boolean> madeFor3 = new ConcurrentHashMap<>();
    private final Mapper jackson2 = Jackson2Mapper.of(
            Jackson2Mapper.defaults().annotationIntrospector(new HandingOver()).build());
    private @Nullable Mapper jackson3;

    static Mapper create() {
        return new EitherJackson();
    }

    @Override
    public byte[] write(@Nullable Object value, Type type) throws IOException {
        return mapperFor(type == Object.class && value != null ? value.getClass() : type)
                .write(value, type);
    }

    @Override
    public Binder binder(Type type) {
        return mapperFor(type).binder(type);
    }

    @Override
    public Place place(Type type) {
        return mapperFor(type).place(type);
    }

    @Override
    public boolean isLenient() {
        return false;
    }

    private Mapper mapperFor(Type type) {
        return isMadeFor3(type) ? jackson3() : jackson2;
    }

    private boolean isMadeFor3(Type type) {
        return madeFor3.computeIfAbsent(type, key -> Marks.asksForJackson3(key, introspector));
    }

    private synchronized Mapper jackson3() {
        if (jackson3 == null) {
            jackson3 = Jackson3Mapper.withDefaults();
        }
        return jackson3;
    }

    /** The class of a list, a map or a generic envelope does not show what it holds, so Jackson 2 finds that as it writes. */
    @SuppressWarnings("serial") // The mapper is never serialized.
    private final class HandingOver extends JacksonAnnotationIntrospector {
        @Override
        public Object findSerializer(Annotated annotated) {
            return annotated instanceof AnnotatedClass && isMadeFor3(annotated.getRawType())
                    ? new WrittenByJackson3()
                    : super.findSerializer(annotated);
        }
    }

    private final class WrittenByJackson3 extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeRawValue(new String(jackson3().write(value, Object.class), UTF_8));
        }

        /** Jackson 3 writes the type id that the value's class asks for. */
        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializerProvider provider, TypeSerializer typeIds)
                throws IOException {
            serialize(value, out, provider);
        }
    }
}
