package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.kyjvm.internal.bridge.Unbound;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cases in which either Jackson would give a wrong value and no error. Jackson2Guards and Jackson3Guards refuse
 * them.
 */
public final class Misreadings {
    public static final String NO_SETTABLE_PROPERTY = "its fields have no accessors, so it would stay empty";

    private static final int LAST_YEAR = 9999;
    private static final long FIRST_SECOND = -377_705_116_800L;
    private static final long LAST_SECOND = 253_402_300_799L;
    private static final Pattern DIGITS = Pattern.compile("[\\x00- ]*+-?[\\p{Nd}.]++[\\x00- ]*+");

    private Misreadings() {}

    /** Whether the codec writes an enum as its position, so that it must read one too. */
    public static boolean isWrittenByPosition(JsonFormat.Shape shape, boolean byDefault) {
        return switch (shape) {
            case ANY, SCALAR -> byDefault;
            default -> shape.isNumeric() || shape == JsonFormat.Shape.ARRAY;
        };
    }

    /** The dates that Jackson makes from a number. */
    public static boolean isDate(Class<?> type) {
        return Stream.of(
                        Instant.class,
                        OffsetDateTime.class,
                        ZonedDateTime.class,
                        LocalDate.class,
                        Date.class,
                        Calendar.class)
                .anyMatch(date -> date.isAssignableFrom(type));
    }

    /** Jackson trims a string of digits, and reads it as it reads the number. */
    public static boolean isDigits(String text) {
        return DIGITS.matcher(text).matches();
    }

    /** Whether its year has more than four digits, as it has when a number is read in the wrong unit. */
    @SuppressWarnings("JavaUtilDate") // The type is the user's choice.
    public static boolean isFarOff(@Nullable Object date) {
        if (date instanceof Instant instant) {
            return isFarOff(instant.getEpochSecond());
        }
        if (date instanceof Date old) {
            return isFarOff(old.getTime() / 1000);
        }
        if (date instanceof Calendar calendar) {
            return isFarOff(calendar.getTimeInMillis() / 1000);
        }
        return date instanceof TemporalAccessor time && Math.abs(time.get(ChronoField.YEAR)) > LAST_YEAR;
    }

    /** Jackson reads a number with a huge exponent as zero. */
    public static boolean isBeyondAnyDate(double number) {
        return Math.abs(number) > Long.MAX_VALUE;
    }

    public static Unbound farOff(Class<?> type) {
        String remedy;
        if (type == LocalDate.class) {
            remedy = "a number counts days; for seconds or milliseconds, read a long";
        } else if (TemporalAccessor.class.isAssignableFrom(type)) {
            remedy = "a number counts seconds; for milliseconds, read a long, or disable"
                    + " READ_DATE_TIMESTAMPS_AS_NANOSECONDS on the codec's mapper";
        } else {
            remedy = "a number counts milliseconds; for a smaller unit, read a long";
        }
        return Unbound.advising("a date up to the year " + LAST_YEAR + " (" + remedy + ")");
    }

    /** Whether the class keeps state in a field that is none of the names that Jackson knows or is told to ignore. */
    public static boolean hasHiddenField(Class<?> type, Set<String> knownNames) {
        Class<?> parent = type.getSuperclass();
        return Arrays.stream(type.getDeclaredFields())
                        .anyMatch(field -> holdsState(field) && !knownNames.contains(field.getName()))
                || (parent != null && parent != Object.class && hasHiddenField(parent, knownNames));
    }

    private static boolean holdsState(Field field) {
        int modifiers = field.getModifiers();
        return !Modifier.isStatic(modifiers) && !Modifier.isTransient(modifiers) && !field.isSynthetic();
    }

    private static boolean isFarOff(long epochSecond) {
        return epochSecond < FIRST_SECOND || epochSecond > LAST_SECOND;
    }
}
