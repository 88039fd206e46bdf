package dev.kyjvm.internal.format.json;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a validator is given: JSON, and the value that it has been bound to or written from. */
public final class ValidatorInput implements Validator.Input {
    public static final int MOST_VIOLATIONS = 100;

    private static final Request NO_REQUEST = Request.of("GET", "http://validation.invalid/");

    private final byte[] json;
    private final @Nullable Object value;
    private final TypeRef<?> valueType;
    private final Binding binding;
    private final Response response;

    ValidatorInput(byte[] json, @Nullable Object value, TypeRef<?> valueType, Binding binding, Response response) {
        this.json = json;
        this.value = value;
        this.valueType = valueType;
        this.binding = binding;
        this.response = response;
    }

    public static List<Violation> check(Validator validator, Validator.Input input) throws IOException {
        List<Violation> found;
        try {
            found = validator.check(input);
        } catch (JsonMismatchException mismatch) {
            found = mismatch.violations();
        } catch (UncheckedIOException malformed) {
            throw Objects.requireNonNull(malformed.getCause());
        }
        return new ArrayList<>(found.subList(0, Math.min(found.size(), MOST_VIOLATIONS)));
    }

    /** For a value that is checked without a call. */
    public static ValidatorInput alone(@Nullable Object value, JsonCodec codec) {
        return outgoing(value, NO_REQUEST, codec, false);
    }

    /** The value is a JsonDocument, a Body.Json or anything that the codec writes. */
    public static ValidatorInput outgoing(@Nullable Object value, Request request, JsonCodec codec, boolean strict) {
        Body.Json written = JsonBodies.asJson(value);
        byte[] json =
                value instanceof JsonDocument document ? document.bytes() : JsonBodies.write(written, request, codec);
        // The value is left out, so that a validator of a type binds and checks the JSON that will be sent.
        return new ValidatorInput(
                json, null, written.type(), Binding.enforcing(codec, strict), Response.of(request, 200));
    }

    /** JSON that is not well-formed is a violation too. */
    public List<Violation> violationsOf(Validator validator) {
        try {
            JsonScanner.checked(json);
            return check(validator, this);
        } catch (IOException malformed) {
            return Collections.singletonList(Violation.of("$", "well-formed JSON", null));
        }
    }

    @Override
    public JsonDocument json() {
        return JsonDocument.ofUtf8(json);
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Binding gives null only where the type allows it.
    public <T> T as(TypeRef<T> type) throws IOException {
        return (T) (value != null && type.type().equals(valueType.type()) ? value : binding.bind(json, type, response));
    }
}
