package dev.kyjvm.internal.format.json;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The steps from a document's root to an array. A step is a key in an object, and an index in an array. */
public final class ArrayPath {
    private static final Pattern INDEX = Pattern.compile("0|[1-9][0-9]{0,17}");

    /** The length of an escape by four hex digits. */
    private static final int MOST_BYTES_OF_A_CHAR = 6;

    /** Each is a String, or a Long where it can be an index. */
    private final List<Object> steps = new ArrayList<>();

    public ArrayPath(List<String> path) {
        for (String step : path) {
            Objects.requireNonNull(step, "A step of the path to an array cannot be null");
            steps.add(INDEX.matcher(step).matches() ? Long.valueOf(step) : step);
        }
    }

    int length() {
        return steps.size();
    }

    boolean isKey(int step, String key) {
        return steps.get(step).toString().equals(key);
    }

    boolean isIndex(int step, long index) {
        return steps.get(step).equals(index);
    }

    /** No key that is written with more bytes than this, quotes included, can be that step. */
    long longestSpelling(int step) {
        return 2 + (long) MOST_BYTES_OF_A_CHAR * steps.get(step).toString().length();
    }

    /** The place that the first steps lead to, such as {@code $.data}. */
    String placeAfter(int stepCount) {
        return JsonPaths.of(steps.subList(0, stepCount));
    }

    /** Such as {@code $.data.orders[7]}. */
    public String placeOfItem(long index) {
        return JsonPaths.of(steps) + "[" + index + "]";
    }
}
