package dev.kyjvm.internal.feature.cookie;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lenient date of RFC 6265, 5.1.1. */
final class CookieDate {
    private static final Pattern DELIMITERS = Pattern.compile("[\\t\\x20-\\x2F\\x3B-\\x40\\x5B-\\x60\\x7B-\\x7E]+");
    private static final Pattern TIME = Pattern.compile("(\\d\\d?):(\\d\\d?):(\\d\\d?)(?!\\d)");
    private static final Pattern DAY = Pattern.compile("\\d\\d?(?!\\d)");
    private static final Pattern YEAR = Pattern.compile("\\d{2,4}(?!\\d)");
    private static final List<String> MONTHS =
            Arrays.asList("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

    private CookieDate() {}

    static @Nullable Instant parse(String text) {
        Matcher time = null;
        int day = -1;
        int month = 0;
        int year = -1;
        for (String token : DELIMITERS.split(text.toLowerCase(Locale.ROOT), -1)) {
            Matcher asTime = TIME.matcher(token);
            Matcher asDay = DAY.matcher(token);
            Matcher asYear = YEAR.matcher(token);
            if (time == null && asTime.lookingAt()) {
                time = asTime;
            } else if (day < 0 && asDay.lookingAt()) {
                day = Integer.parseInt(asDay.group());
            } else if (month == 0 && token.length() >= 3 && MONTHS.contains(token.substring(0, 3))) {
                month = MONTHS.indexOf(token.substring(0, 3)) + 1;
            } else if (year < 0 && asYear.lookingAt()) {
                year = Integer.parseInt(asYear.group());
                year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
            }
        }
        if (time == null || year < 1601) {
            return null;
        }
        try {
            return LocalDateTime.of(
                            year,
                            month,
                            day,
                            Integer.parseInt(time.group(1)),
                            Integer.parseInt(time.group(2)),
                            Integer.parseInt(time.group(3)))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }
}
