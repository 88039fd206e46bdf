package dev.kyjvm.internal.format.json;

import dev.kyjvm.CallState;
import dev.kyjvm.DecodeException;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.ValidationException;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ErrorInternals;
import dev.kyjvm.internal.format.text.BodyText;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.format.text.UnreadableTextException;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules for reading JSON that hold whatever the codec. */
public final class JsonReading {
    /** What a violation expects of a discriminator. */
    public static final String KNOWN_SUBTYPE = "the name of a known subtype";

    private JsonReading() {}

    public static boolean ignoresBody(TypeRef<?> type) {
        return type.type() == Void.class || type.type() == kotlin.Unit.class;
    }

    public static byte[] utf8(Response response, TypeRef<?> type, CallState call) {
        try {
            return TextDecoding.jsonAsUtf8(
                    BodyText.readableBytes(response), response.headers().get("Content-Type"));
        } catch (CharacterCodingException e) {
            throw new DecodeException(
                    "cannot read " + type + ": the body is not valid in its charset", response, call, e);
        } catch (UnreadableTextException e) {
            throw new DecodeException("cannot read " + type + ": " + e.getMessage(), response, call, null);
        }
    }

    /** Binds the JSON, which stands for the response's body, and applies the validator to it. */
    public static @Nullable Object read(
            byte[] json,
            Response response,
            TypeRef<?> type,
            Binding binding,
            @Nullable Validator validator,
            CallState call) {
        if (ignoresBody(type)) {
            return type.nullable() ? null : kotlin.Unit.INSTANCE;
        }
        try {
            Object value = bound(json, response, type, binding, call);
            List<Violation> violations = validator == null || JsonScanner.isBlank(json)
                    ? Collections.emptyList()
                    : ValidatorInput.check(
                            validator, new ValidatorInput(json, value, type, binding.forValidator(), response));
            if (!violations.isEmpty()) {
                throw new ValidationException(ValidationException.Part.RESPONSE, violations, response, call);
            }
            return value;
        } catch (IOException e) {
            throw new DecodeException("cannot read " + type + ": " + e.getMessage(), response, call, e);
        }
    }

    private static @Nullable Object bound(
            byte[] json, Response response, TypeRef<?> type, Binding binding, CallState call) throws IOException {
        try {
            return binding.bind(json, type, response);
        } catch (JsonMismatchException mismatch) {
            List<Violation> violations = mismatch.violations();
            boolean isOtherType =
                    violations.stream().anyMatch(violation -> violation.path().equals("$"));
            String advice = binding.typeCheck == TypeCheck.ENFORCE
                    ? "; to leave such a reply to the codec, set typeCheck to REPORT or OFF"
                    : "; the codec refuses this whatever typeCheck is";
            if (isOtherType) {
                advice += "; it is no " + type + ": read it as another type";
            }
            throw ErrorInternals.appendToMessage(
                    new ValidationException(ValidationException.Part.RESPONSE, violations, response, call), advice);
        }
    }
}
