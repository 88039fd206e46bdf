package dev.kyjvm.internal.pipeline;

import dev.kyjvm.CallState;
import dev.kyjvm.DecodeException;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.body.TextDecoding;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonPathException;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rules for reading JSON that hold whatever the codec. */
final class JsonReading {
    private static final int DEEPEST = 500;

    private JsonReading() {}

    static @Nullable Object read(Response response, TypeRef<?> type, JsonCodec codec, CallState call) {
        if (type.type() == Void.class || type.type() == kotlin.Unit.class) {
            return type.nullable() ? null : kotlin.Unit.INSTANCE;
        }
        try {
            byte[] json =
                    TextDecoding.jsonAsUtf8(response.bytes(), response.headers().get("Content-Type"));
            boolean empty = isBlank(json);
            checkDepth(json);
            Object value = empty ? null : codec.read(json, type, response);
            if (value != null || type.nullable()) {
                return value;
            }
            if ((type.type() instanceof ParameterizedType generic ? generic.getRawType() : type.type())
                    == Optional.class) {
                return Optional.empty();
            }
            throw new IOException(empty ? "the body is empty" : "the body is null");
        } catch (IOException e) {
            String why =
                    e instanceof CharacterCodingException ? "the body is not valid in its charset" : e.getMessage();
            String path = e instanceof JsonPathException located ? located.path() : "$";
            throw new DecodeException("cannot read " + type + ": " + why, path, response, call, e);
        }
    }

    static boolean isBlank(byte[] json) {
        for (byte b : json) {
            if (b != ' ' && b != '\n' && b != '\r' && b != '\t') {
                return false;
            }
        }
        return true;
    }

    /** Checked before the codec runs, because a recursive one would overflow the stack. */
    private static void checkDepth(byte[] json) throws IOException {
        int depth = 0;
        boolean inString = false;
        boolean escaped = false;
        for (byte b : json) {
            if (inString) {
                inString = escaped || b != '"';
                escaped = !escaped && b == '\\';
            } else if (b == '"') {
                inString = true;
            } else if (b == ']' || b == '}') {
                depth--;
            } else if ((b == '[' || b == '{') && ++depth > DEEPEST) {
                throw new IOException("the JSON is nested more than " + DEEPEST + " deep");
            }
        }
    }
}
