package dev.kyjvm.internal.format.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The three date formats of RFC 9110, section 5.6.7. */
public final class HttpDate {
    private static final String MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec";
    private static final String MONTH = "(?<month>" + MONTHS + ")";
    private static final String WEEKDAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)";
    private static final String LONG_WEEKDAY = "(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day";
    private static final String TIME = "(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-5][0-9]|60)";

    private static final Pattern IMF_FIXDATE =
            Pattern.compile(WEEKDAY + ", (?<day>[0-9]{2}) " + MONTH + " (?<year>[0-9]{4}) " + TIME + " GMT");
    private static final Pattern RFC_850 =
            Pattern.compile(LONG_WEEKDAY + ", (?<day>[0-9]{2})-" + MONTH + "-(?<year>[0-9]{2}) " + TIME + " GMT");
    private static final Pattern ASCTIME =
            Pattern.compile(WEEKDAY + " " + MONTH + " (?<day>[ 0-9][0-9]) " + TIME + " (?<year>[0-9]{4})");

    private HttpDate() {}

    /**
     * Returns the date, or null if the text is none. The weekday is not compared with the date.
     *
     * @param now places a two-digit year: in the latest century that is not over 50 years ahead
     */
    public static @Nullable Instant parse(String text, Instant now) {
        Matcher date = IMF_FIXDATE.matcher(text.trim());
        if (date.matches() || date.usePattern(ASCTIME).matches()) {
            return inYear(date, number(date, "year"));
        }
        if (!date.usePattern(RFC_850).matches()) {
            return null;
        }
        LocalDateTime horizon = LocalDateTime.ofInstant(now, ZoneOffset.UTC).plusYears(50);
        int year = horizon.getYear() - Math.floorMod(horizon.getYear() - number(date, "year"), 100);
        Instant latest = inYear(date, year);
        return latest != null && latest.isAfter(horizon.toInstant(ZoneOffset.UTC)) ? inYear(date, year - 100) : latest;
    }

    private static @Nullable Instant inYear(Matcher date, int year) {
        int month = MONTHS.indexOf(group(date, "month")) / "Jan|".length() + 1;
        try {
            // Seconds are added afterwards so that a leap second is accepted.
            return LocalDateTime.of(year, month, number(date, "day"), number(date, "hour"), number(date, "minute"))
                    .toInstant(ZoneOffset.UTC)
                    .plusSeconds(number(date, "second"));
        } catch (DateTimeException noSuchDate) {
            return null;
        }
    }

    private static int number(Matcher date, String name) {
        return Integer.parseInt(group(date, name).trim());
    }

    private static String group(Matcher date, String name) {
        return Objects.requireNonNull(date.group(name));
    }
}
