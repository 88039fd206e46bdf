package dev.kyjvm.internal.format.json;

import dev.kyjvm.KyException;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.UnsupportedTypeException;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A codec, and how closely it is to hold JSON to its type. */
public final class Binding {
    final JsonCodec codec;
    final TypeCheck typeCheck;
    private final boolean strict;
    private final Consumer<List<Violation>> report;

    public Binding(JsonCodec codec, TypeCheck typeCheck, boolean strict, Consumer<List<Violation>> report) {
        this.codec = codec;
        this.typeCheck = typeCheck;
        this.strict = strict;
        this.report = report;
    }

    static Binding enforcing(JsonCodec codec, boolean strict) {
        return new Binding(codec, TypeCheck.ENFORCE, strict, violations -> {});
    }

    /** A validator of a type is a check that the user asked for, whatever typeCheck says. */
    Binding forValidator() {
        return enforcing(codec, strict);
    }

    @Nullable
    Object bind(byte[] json, TypeRef<?> type, Response response) throws IOException {
        boolean empty = JsonScanner.isBlank(json);
        JsonScanner.checkDepth(json);
        Object value = empty ? null : readOrExplain(json, type, response);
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

    private @Nullable Object readOrExplain(byte[] json, TypeRef<?> type, Response response) throws IOException {
        try {
            return switch (typeCheck) {
                case ENFORCE -> readChecked(json, type, response);
                case REPORT -> readReporting(json, type, response);
                case OFF -> codec.readUnchecked(json, type, response);
            };
        } catch (IOException | KyException | UnsupportedTypeException | OutOfMemoryError | LinkageError explained) {
            throw explained;
        } catch (Throwable failure) {
            // A response that is read after its call has not been asked this yet.
            codec.checkReadable(type);
            // Its message may quote the body.
            throw new IOException("the codec failed with " + failure.getClass().getName(), failure);
        }
    }

    private @Nullable Object readChecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return strict ? codec.readStrictly(json, type, response) : codec.read(json, type, response);
    }

    private @Nullable Object readReporting(byte[] json, TypeRef<?> type, Response response) throws IOException {
        try {
            return readChecked(json, type, response);
        } catch (JsonMismatchException mismatch) {
            if (!mismatch.violations().isEmpty()) {
                report.accept(mismatch.violations());
            }
        } catch (IOException unreadable) {
            // Without its check the codec may take more, and it fails again if it does not.
        }
        return codec.readUnchecked(json, type, response);
    }
}
