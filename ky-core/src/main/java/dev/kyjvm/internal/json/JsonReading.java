package dev.kyjvm.internal.json;

import dev.kyjvm.CallState;
import dev.kyjvm.DecodeException;
import dev.kyjvm.KyException;
import dev.kyjvm.ValidationException;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.Origin;
import dev.kyjvm.internal.access.Remarks;
import dev.kyjvm.internal.body.TextDecoding;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.nio.charset.CharacterCodingException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rules for reading JSON that hold whatever the codec. */
public final class JsonReading {
    private JsonReading() {}

    public static boolean ignoresBody(TypeRef<?> type) {
        return type.type() == Void.class || type.type() == kotlin.Unit.class;
    }

    public static byte[] utf8(Response response, TypeRef<?> type, CallState call) {
        try {
            return TextDecoding.jsonAsUtf8(
                    Origin.bodyOf(response), response.headers().get("Content-Type"));
        } catch (CharacterCodingException e) {
            throw new DecodeException(
                    "cannot read " + type + ": the body is not valid in its charset", response, call, e);
        }
    }

    /** Binds the JSON, which stands for the response's body, and applies the validator to it. */
    public static @Nullable Object read(
            byte[] json,
            Response response,
            TypeRef<?> type,
            JsonCodec codec,
            boolean strict,
            @Nullable Validator validator,
            CallState call) {
        if (ignoresBody(type)) {
            return type.nullable() ? null : kotlin.Unit.INSTANCE;
        }
        try {
            Object value = bind(json, type, codec, strict, response);
            List<Violation> violations = validator == null || JsonScanner.isBlank(json)
                    ? Collections.emptyList()
                    : Subject.check(validator, new Subject(json, value, type, codec, strict, response));
            if (violations.isEmpty()) {
                return value;
            }
            throw new JsonMismatchException(violations);
        } catch (JsonMismatchException mismatch) {
            KyException invalid =
                    new ValidationException(ValidationException.Part.RESPONSE, mismatch.violations(), response, call);
            boolean isOtherType = validator == null
                    && mismatch.violations().stream()
                            .anyMatch(violation -> violation.path().equals("$"));
            throw isOtherType ? Remarks.add(invalid, "; it is no " + type + ": read it as another type") : invalid;
        } catch (IOException e) {
            throw new DecodeException("cannot read " + type + ": " + e.getMessage(), response, call, e);
        }
    }

    static @Nullable Object bind(byte[] json, TypeRef<?> type, JsonCodec codec, boolean strict, Response response)
            throws IOException {
        boolean empty = JsonScanner.isBlank(json);
        JsonScanner.checkDepth(json);
        Object value =
                empty ? null : strict ? codec.readStrictly(json, type, response) : codec.read(json, type, response);
        if (value != null || type.nullable()) {
            return value;
        }
        if ((type.type() instanceof ParameterizedType generic ? generic.getRawType() : type.type()) == Optional.class) {
            return Optional.empty();
        }
        throw empty
                ? new IOException("the body is empty; where that is expected, read a nullable type or an Optional")
                : new JsonMismatchException(Collections.singletonList(Violation.of("$", "a value", null)));
    }
}
