package dev.kyjvm.internal.format.media;

import dev.kyjvm.CallState;
import dev.kyjvm.DecodeException;
import dev.kyjvm.Key;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.BodyFormat;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Formats by their media types, in the order in which they were given. It is immutable. */
public final class Formats {
    public static final Key<Formats> KEY = Key.of("formats", new Formats(Collections.emptyMap()));

    private static final String JSON = "application/json";

    private final Map<String, BodyFormat> byMediaType;

    private Formats(Map<String, BodyFormat> byMediaType) {
        this.byMediaType = byMediaType;
    }

    /** Such as {@code text/xml}, in lower case and without parameters. */
    public static String essenceOf(String mediaType) {
        MediaType parsed = MediaType.parse(mediaType);
        if (parsed == null || parsed.essence().contains("*")) {
            throw new IllegalArgumentException(
                    "\"" + mediaType + "\" is not one media type, such as \"application/xml\"");
        }
        return parsed.essence();
    }

    /** Null removes the format. */
    public Formats with(String essence, @Nullable BodyFormat format) {
        return new Formats(Copies.with(byMediaType, essence, format));
    }

    public boolean isEmpty() {
        return byMediaType.isEmpty();
    }

    public Formats supporting(TypeRef<?> type) {
        if (isEmpty()) {
            return this;
        }
        Map<String, BodyFormat> able = new LinkedHashMap<>(byMediaType);
        able.values().removeIf(format -> !format.supports(type));
        return new Formats(able);
    }

    /** The Accept header, which prefers these formats to JSON. */
    public String accept() {
        return String.join(", ", byMediaType.keySet()) + (byMediaType.containsKey(JSON) ? "" : ", " + JSON + ";q=0.9");
    }

    /** The format of {@code application/xml} also serves {@code application/atom+xml}, as RFC 6839 intends. */
    public @Nullable BodyFormat find(@Nullable String contentType) {
        MediaType type = isEmpty() ? null : MediaType.parse(contentType);
        if (type == null) {
            return null;
        }
        BodyFormat exact = byMediaType.get(type.essence());
        return exact == null ? byMediaType.get(withoutSubtype(type.essence())) : exact;
    }

    /** Null where the media type is one of JSON, which the codec writes. */
    public @Nullable BodyFormat writerOf(TypeRef<?> type, String mediaType) {
        String essence = essenceOf(mediaType);
        BodyFormat format = supporting(type).find(essence);
        if (format == null && !withoutSubtype(essence).equals(JSON)) {
            throw new IllegalArgumentException("No format writes " + type + " as " + essence
                    + ": give the client one with format(\"" + essence + "\", ..)");
        }
        return format;
    }

    public static Body write(BodyFormat format, Object value, TypeRef<?> type, String mediaType) {
        try {
            return Body.of(format.write(value, type), mediaType);
        } catch (IOException failure) {
            throw new IllegalArgumentException("The format of " + mediaType + " could not write " + type, failure);
        }
    }

    public static @Nullable Object read(BodyFormat format, Response response, TypeRef<?> type, CallState call) {
        // Otherwise the format decides, since an empty body is a valid message in Protocol Buffers.
        if (type.nullable() && ResponseMetadata.bodyOf(response).length == 0) {
            return null;
        }
        try {
            Object value = format.read(response, type);
            if (value == null && !type.nullable()) {
                throw new DecodeException("cannot read " + type + ": its format gave null", response, call, null);
            }
            return value;
        } catch (IOException failure) {
            // Its message may quote the body.
            String reason = "its format failed with " + failure.getClass().getSimpleName();
            throw new DecodeException("cannot read " + type + ": " + reason, response, call, failure);
        }
    }

    private static String withoutSubtype(String essence) {
        int plus = essence.lastIndexOf('+');
        return plus < 0 ? essence : "application/" + essence.substring(plus + 1);
    }
}
