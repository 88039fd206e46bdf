package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.Field;
import dev.kyjvm.api.Part;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.json.TypeRef;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Collections;
import java.util.Map;

/** The binders of a form's fields and parts. */
final class FormBinders {
    private FormBinders() {}

    static Binder field(Argument argument, Field mark) {
        if (mark.value().isEmpty() && argument.type.is(Map.class)) {
            return Binder.ofEntries(FormBinders::field);
        }
        if (mark.value().isEmpty() && Values.isObject(argument.type)) {
            throw argument.mistake("is an object: pass a Map for several fields, or name its @Field to send its text");
        }
        argument.requireText(true, "use @Part for files and JSON, or a @Field without a name for a Map");
        return field(argument.nameOr(mark.value()));
    }

    private static Binder field(String name) {
        return (value, request) -> {
            for (Object item : Values.itemsOf(value)) {
                request.fields.add(new SimpleImmutableEntry<>(name, Values.text(name, item)));
            }
        };
    }

    static Binder part(Argument argument, Part mark, Dialect dialect) {
        if (mark.value().isEmpty() && argument.type.is(Map.class)) {
            TypeRef<?> written = dialect.writtenAs(itemOf(argument.type.argument(1)));
            return Binder.ofEntries(name -> part(name, mark, written));
        }
        DeclaredType item = itemOf(argument.type);
        if (argument.type.raw == char[].class || (Values.isUnsendable(item.raw) && !item.is(InputStream.class))) {
            throw argument.mistake("has the type " + argument.type + ", which cannot be a part: pass a Body");
        }
        if (item.is(FormData.Part.class) && !mark.value().isEmpty()) {
            throw argument.mistake("is a FormData.Part, which has its own name: leave that of its @Part out");
        }
        String name = item.is(FormData.Part.class) ? "" : argument.nameOr(mark.value());
        return part(name, mark, dialect.writtenAs(item));
    }

    private static DeclaredType itemOf(DeclaredType type) {
        return Values.isMany(type) ? type.argument(0) : type;
    }

    private static Binder part(String name, Part mark, TypeRef<?> jsonType) {
        String fileName = mark.fileName();
        String contentType = mark.contentType();
        return (value, request) -> {
            for (Object item : Values.itemsOf(value)) {
                FormData.Part part = partOf(name, item, jsonType);
                if (!fileName.isEmpty()) {
                    part = FormData.Part.file(part.name(), fileName, part.body());
                }
                request.parts.add(contentType.isEmpty() ? part : part.withContentType(contentType));
            }
        };
    }

    private static FormData.Part partOf(String name, Object value, TypeRef<?> jsonType) {
        if (value instanceof FormData.Part ready) {
            return ready;
        }
        boolean isContent = value instanceof Path
                || value instanceof File
                || value instanceof InputStream
                || value instanceof byte[]
                || value instanceof Body;
        if (isContent) {
            return FormData.of(Collections.singletonMap(name, value)).parts().get(0);
        }
        return Values.isPlain(value.getClass())
                ? FormData.Part.field(name, Values.text(name, value))
                : FormData.Part.of(name, Body.json(value, jsonType));
    }
}
