package dev.kyjvm.internal.format.time;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a wait in the notations that servers use. A time that has passed gives zero, and unreadable text null. */
final class WaitText {
    /** About 292 years: the longest wait whose {@code toNanos()} does not overflow. */
    static final Duration LONGEST = Duration.ofSeconds(Long.MAX_VALUE / 1_000_000_000);

    private static final Pattern NUMBER = Pattern.compile("[0-9]++(?:\\.[0-9]++)?|\\.[0-9]++");
    private static final Pattern NUMBER_WITH_UNIT = Pattern.compile("(" + NUMBER + ")(ms|s|m|h|d)");
    private static final Pattern OFFSET_WITHOUT_COLON = Pattern.compile("([+-][0-9]{2})([0-9]{2})$");

    /** As a delay this would be over 31 years, so from here on a reset is a point in time. */
    private static final double FIRST_UNIX_SECOND = 1e9;

    private static final Duration NEAR_NOW = Duration.ofDays(1);

    private WaitText() {}

    /** The value of a reset header, where a large number is a Unix time. */
    static @Nullable Duration reset(String text, Instant now) {
        Double number = number(text);
        if (number == null) {
            return durationOrDate(text.trim(), now);
        }
        return number < FIRST_UNIX_SECOND ? ofMillis(number * 1000) : until(unixTime(number), now);
    }

    /** The value of Retry-After. RFC 9110 makes every number a delay, so only one close to now is a Unix time. */
    static @Nullable Duration delay(String text, Instant now) {
        Double number = number(text);
        if (number == null) {
            return durationOrDate(text.trim(), now);
        }
        boolean isUnixTime = number >= FIRST_UNIX_SECOND
                && Duration.between(now, unixTime(number)).abs().compareTo(NEAR_NOW) <= 0;
        return isUnixTime ? until(unixTime(number), now) : ofMillis(number * 1000);
    }

    static @Nullable Duration milliseconds(String text) {
        Double number = number(text);
        return number == null ? null : ofMillis(number);
    }

    /** Null unless the text is a decimal number without a sign. */
    static @Nullable Double number(String text) {
        return NUMBER.matcher(text.trim()).matches() ? Double.valueOf(text) : null;
    }

    /** The size tells the unit: since 2001, a Unix time has 10 digits in seconds, 13 in milliseconds, and so on. */
    private static Instant unixTime(double number) {
        double millis;
        if (number < FIRST_UNIX_SECOND * 1e3) {
            millis = number * 1e3;
        } else if (number < FIRST_UNIX_SECOND * 1e6) {
            millis = number;
        } else if (number < FIRST_UNIX_SECOND * 1e9) {
            millis = number / 1e3;
        } else {
            millis = number / 1e6;
        }
        return Instant.ofEpochMilli(Math.round(millis));
    }

    private static @Nullable Duration durationOrDate(String text, Instant now) {
        Duration duration = withUnits(text);
        if (duration != null) {
            return duration;
        }
        Instant httpDate = HttpDate.parse(text, now);
        Instant date = httpDate == null ? isoDate(text) : httpDate;
        return date == null ? null : until(date, now);
    }

    /** Such as {@code 20ms} or {@code 6m0.5s}. */
    private static @Nullable Duration withUnits(String text) {
        Matcher part = NUMBER_WITH_UNIT.matcher(text);
        double millis = 0;
        int position = 0;
        do {
            if (!part.region(position, text.length()).lookingAt()) {
                return null;
            }
            millis += Double.parseDouble(part.group(1)) * millisIn(part.group(2));
            position = part.end();
        } while (position < text.length());
        return ofMillis(millis);
    }

    private static int millisIn(String unit) {
        return switch (unit) {
            case "d" -> 86_400_000;
            case "h" -> 3_600_000;
            case "m" -> 60_000;
            case "s" -> 1000;
            default -> 1;
        };
    }

    private static @Nullable Instant isoDate(String text) {
        try {
            return OffsetDateTime.parse(OFFSET_WITHOUT_COLON.matcher(text).replaceFirst("$1:$2"))
                    .toInstant();
        } catch (DateTimeException notADate) {
            return null;
        }
    }

    private static Duration until(Instant time, Instant now) {
        return time.isAfter(now) ? capped(Duration.between(now, time)) : Duration.ZERO;
    }

    private static Duration ofMillis(double millis) {
        return capped(Duration.ofMillis(Math.round(millis)));
    }

    private static Duration capped(Duration wait) {
        return wait.compareTo(LONGEST) > 0 ? LONGEST : wait;
    }
}
