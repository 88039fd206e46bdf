package dev.kyjvm.internal.read.items;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.json.GuardedCodec;
import dev.kyjvm.internal.format.json.JsonReading;
import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.json.Nesting;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.UnsupportedTypeException;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Finds the items of a typed stream that report an error, which binding them to the type would drop. */
public final class ErrorItems {
    public static final String ERROR = "error";
    private static final String MESSAGE = "message";

    /** What APIs send for "no error". */
    private static final List<@Nullable Object> NO_ERROR =
            Arrays.asList(null, false, "", Collections.emptyList(), Collections.emptyMap());

    private ErrorItems() {}

    /** Whether the item reports an error that the caller would not see in a value of this type. */
    public static boolean wouldBeLost(
            byte[] json, boolean isErrorEvent, TypeRef<?> type, JsonCodec codec, Response response) {
        boolean hasErrorMember = has(json, ERROR);
        if (!isErrorEvent && !hasErrorMember) {
            return false;
        }
        String member = hasErrorMember ? ERROR : messageMember(json);
        try {
            boolean saysNothing =
                    member == null && isEmpty(JsonScanner.checked(json).plainValue());
            return saysNothing
                    || JsonReading.ignoresBody(type)
                    || !hasPlace(json, member, type, new GuardedCodec(codec), response.withBody(json));
        } catch (IOException | RuntimeException unreadable) {
            return true;
        }
    }

    private static @Nullable String messageMember(byte[] json) {
        return has(json, MESSAGE) ? MESSAGE : null;
    }

    /** Whether the type keeps the member that holds the error. Without such a member, it must fit the whole item. */
    private static boolean hasPlace(
            byte[] json, @Nullable String member, TypeRef<?> type, GuardedCodec codec, Response response)
            throws IOException {
        try {
            var unused = codec.readStrictly(json, type, response);
        } catch (JsonMismatchException mismatch) {
            if (member == null || mismatch.violations().stream().anyMatch(found -> leavesNoPlace(found, member))) {
                return false;
            }
        } catch (UnsupportedTypeException cannotBeStrict) {
            // The comparison below needs no strictness.
        }
        return makesADifference(json, member, type, codec, response);
    }

    /**
     * Whether the item binds to another value without the member. A custom deserializer may drop the member even in a
     * strict read. Returns true if the two values cannot be compared.
     */
    private static boolean makesADifference(
            byte[] json, @Nullable String member, TypeRef<?> type, GuardedCodec codec, Response response) {
        try {
            Object whole = codec.readUnchecked(json, type, response);
            Object rest =
                    codec.readUnchecked(member == null ? "{}".getBytes(UTF_8) : without(json, member), type, response);
            return !Arrays.equals(
                    codec.write(whole, type, response.request()), codec.write(rest, type, response.request()));
        } catch (IOException | RuntimeException unknown) {
            return true;
        }
    }

    private static byte[] without(byte[] object, String member) throws IOException {
        StringJoiner rest = new StringJoiner(",", "{", "}");
        JsonScanner scanner = new JsonScanner(object);
        scanner.peek();
        for (boolean more = scanner.enter('}'); more; more = scanner.more('}')) {
            int start = scanner.position;
            scanner.skipKey();
            boolean isKept = !scanner.text().equals(member);
            scanner.skipValue();
            if (isKept) {
                rest.add(new String(object, start, scanner.position - start, UTF_8));
            }
        }
        return rest.toString().getBytes(UTF_8);
    }

    private static boolean leavesNoPlace(Violation found, String member) {
        return found.path().equals("$")
                || found.path().equals("$." + member)
                || (found.expected().equals(JsonReading.KNOWN_SUBTYPE)
                        && found.path().lastIndexOf('.') == 1);
    }

    private static boolean isEmpty(@Nullable Object value) {
        return NO_ERROR.contains(value) || (value instanceof Number number && number.doubleValue() == 0);
    }

    private static boolean has(byte[] json, String member) {
        try {
            Nesting.check(json);
            JsonScanner scanner = new JsonScanner(json);
            return scanner.descend(member) && !isEmpty(scanner.plainValue());
        } catch (IOException malformed) {
            return false;
        }
    }
}
