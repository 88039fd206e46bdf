package dev.kyjvm.internal.format.json;

import dev.kyjvm.TypeCheck;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.UnsupportedTypeException;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A codec, and how closely it is to hold JSON to its type. */
public final class Binding {
    private final GuardedCodec codec;
    final TypeCheck typeCheck;
    private final boolean strict;
    private final Consumer<List<Violation>> report;

    public Binding(JsonCodec codec, TypeCheck typeCheck, boolean strict, Consumer<List<Violation>> report) {
        this(new GuardedCodec(codec), typeCheck, strict, report);
    }

    private Binding(GuardedCodec codec, TypeCheck typeCheck, boolean strict, Consumer<List<Violation>> report) {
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
        return new Binding(codec, TypeCheck.ENFORCE, strict, violations -> {});
    }

    @Nullable
    Object bind(byte[] json, TypeRef<?> type, Response response) throws IOException {
        boolean empty = JsonScanner.isBlank(json);
        Nesting.check(json);
        Object value = empty ? null : read(json, type, response);
        if (value != null || type.nullable()) {
            return value;
        }
        if (isOptional(type.type())) {
            return Optional.empty();
        }
        if (empty) {
            throw new IOException("the body is empty; where that is expected, read a nullable type or an Optional");
        }
        throw new JsonMismatchException(Collections.singletonList(Violation.of("$", "a value", null)));
    }

    private static boolean isOptional(Type type) {
        Type raw = type instanceof ParameterizedType generic ? generic.getRawType() : type;
        return raw == Optional.class;
    }

    private @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return switch (typeCheck) {
            case ENFORCE -> readChecked(json, type, response);
            case REPORT -> readReporting(json, type, response);
            case OFF -> codec.readUnchecked(json, type, response);
        };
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
        } catch (UnsupportedTypeException uncheckable) {
            // Read first: where the codec cannot bind the type either, that failure says it all.
            Object value = codec.readUnchecked(json, type, response);
            String expected = "a type that the codec can check (" + uncheckable.getMessage() + ")";
            report.accept(Collections.singletonList(Violation.of("$", expected, null)));
            return value;
        } catch (IOException unreadable) {
            // The unchecked read may accept this JSON. If not, it throws its own failure.
        }
        return codec.readUnchecked(json, type, response);
    }
}
