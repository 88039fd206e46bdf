package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.format.json.JsonPaths;
import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.json.RepeatedKeys;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one type for a built-in codec: the check against its shape, and the codec's own binding. */
public final class TypeReader {
    private final Shape.Slot root;
    private final Binder binder;
    private final boolean isLenient;
    private final boolean takesRepeatedKeys;

    /** How a reply is read. */
    public enum Mode {
        UNCHECKED,
        CHECKED,
        STRICT
    }

    /** A codec's own reading. */
    public interface Binder {
        @Nullable
        Object bind(byte[] json, Mode mode) throws Unbound, IOException;
    }

    /** A lenient codec takes more than its shapes say, so they only explain its failures. */
    public TypeReader(Shape.Slot root, Binder binder, boolean isLenient, boolean takesRepeatedKeys) {
        this.root = root;
        this.binder = binder;
        this.isLenient = isLenient;
        this.takesRepeatedKeys = takesRepeatedKeys;
    }

    /** JSON that does not fit is a {@link JsonMismatchException}, with every violation that can be found. */
    public @Nullable Object read(byte[] json, Mode mode) throws IOException {
        return isLenient && takesRepeatedKeys
                ? read(withSingleKeys(json), mode, false)
                : read(json, mode, takesRepeatedKeys);
    }

    /** No check comes first for a lenient codec, so nothing else would show a repeated key. */
    private static byte[] withSingleKeys(byte[] json) throws IOException {
        try {
            byte[] single = RepeatedKeys.keepLast(json);
            return single == null ? json : single;
        } catch (JsonScanner.Malformed perhapsAComment) {
            return json;
        }
    }

    /** Looking for repeated keys costs a pass, so it waits for a sign of them or for a failure. */
    private @Nullable Object read(byte[] json, Mode mode, boolean mayRepeatKeys) throws IOException {
        boolean checksFirst = mode != Mode.UNCHECKED && !isLenient;
        if (checksFirst && !PlainFit.holds(json, root, mode == Mode.STRICT)) {
            ShapeCheck check = ShapeCheck.of(json, root, mode == Mode.STRICT);
            boolean fits = check.violations().isEmpty();
            byte[] single = mayRepeatKeys && (!fits || check.sawPropertyTwice()) ? RepeatedKeys.keepLast(json) : null;
            if (single != null) {
                return read(single, mode, false);
            }
            if (!fits) {
                throw new JsonMismatchException(ShapeCheck.withProbes(json, root, mode == Mode.STRICT));
            }
        }
        try {
            return binder.bind(json, mode);
        } catch (Unbound | IOException failure) {
            byte[] single = mayRepeatKeys ? RepeatedKeys.keepLast(json) : null;
            if (single != null) {
                return read(single, mode, false);
            }
            throw failure instanceof Unbound unbound ? explained(json, mode, unbound) : (IOException) failure;
        }
    }

    private JsonMismatchException explained(byte[] json, Mode mode, Unbound unbound) throws IOException {
        JsonScanner.checked(json);
        List<Violation> found = mode == Mode.UNCHECKED
                ? Collections.emptyList()
                : ShapeCheck.withProbes(json, root, mode == Mode.STRICT);
        return new JsonMismatchException(
                found.isEmpty()
                        ? Collections.singletonList(JsonPaths.violation(json, unbound.steps, unbound.expected()))
                        : found);
    }
}
