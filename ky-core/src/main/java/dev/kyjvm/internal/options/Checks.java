package dev.kyjvm.internal.options;

import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/** Refuses a bad setting at once, and names it. */
public final class Checks {
    private Checks() {}

    public static Duration positive(String option, Duration value) {
        Objects.requireNonNull(value, () -> option + " cannot be null");
        if (value.isNegative() || value.isZero()) {
            throw new IllegalArgumentException(option + " must be positive, not " + value);
        }
        return value;
    }

    public static Duration notNegative(String option, Duration value) {
        if (value.isNegative()) {
            throw new IllegalArgumentException(option + " cannot be negative: " + value);
        }
        return value;
    }

    public static long notNegative(String option, long value) {
        if (value < 0) {
            throw new IllegalArgumentException(option + " cannot be negative: " + value);
        }
        return value;
    }

    public static void atLeast(String option, long least, long value) {
        if (value < least) {
            throw new IllegalArgumentException(option + " must be at least " + least + ", not " + value);
        }
    }

    public static String headerName(String name) {
        Headers.empty().withSecret(name);
        return name;
    }

    public static Set<Integer> statuses(int... codes) {
        Set<Integer> statuses = new HashSet<>();
        for (int code : codes) {
            if (code < 100 || code > 999) {
                throw new IllegalArgumentException("A status code has three digits, unlike " + code);
            }
            statuses.add(code);
        }
        return Collections.unmodifiableSet(statuses);
    }

    public static Set<String> methods(String... methods) {
        Set<String> names = new HashSet<>();
        for (String method : methods) {
            names.add(Request.of(method, "http://method.invalid").method());
        }
        return names;
    }
}
