package dev.kyjvm.internal.linkage;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a linkage error into one that says which artifact is too old, and what to add to the build. */
public final class Linkage {
    private static final Pattern PLATFORM = Pattern.compile("(java|jdk|sun|dalvik)\\..*");
    private static final Pattern OURS =
            Pattern.compile("dev\\.kyjvm\\.(internal|interop|dsl|engine|plugin|http|json|spi)\\..*");
    private static final Pattern METHOD = Pattern.compile("[\\w.$<>]+\\(");
    private static final Pattern QUALIFIED_NAME = Pattern.compile("[a-z]\\w*(\\.[\\w$]+)+");

    private Linkage() {}

    /** Runs work that loads a dependency's classes. */
    public static <T> T explaining(Supplier<T> work) {
        try {
            return work.get();
        } catch (LinkageError error) {
            if (explained(error) instanceof IllegalStateException explanation) {
                throw explanation;
            }
            throw error;
        }
    }

    /** Wraps a known dependency's linkage error in its explanation, unless it arose in the user's own code. */
    public static Throwable explained(Throwable failure) {
        String explanation =
                failure instanceof LinkageError && !arisesInUsersCode(failure) ? explanation(failure) : null;
        return explanation == null ? failure : new IllegalStateException(explanation, failure);
    }

    /** Null unless the failure or one of its causes is a linkage error in a known dependency. */
    public static @Nullable String explanation(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            // Such a class exists, but failed to initialize earlier. Newer JDKs give the reason in the next cause.
            boolean repeatsEarlierFailure = String.valueOf(cause.getMessage()).startsWith("Could not initialize class");
            Library outdated = cause instanceof LinkageError && !repeatsEarlierFailure
                    ? namedIn(String.valueOf(cause.getMessage()))
                    : null;
            if (outdated != null) {
                return tooOld(outdated, libraryThatMet(cause), cause);
            }
        }
        // Before JDK 21, a NoSuchFieldError does not name the field's class.
        Library requiredBy = failure instanceof LinkageError ? libraryThatMet(failure) : null;
        return requiredBy == null ? null : tooOld(requiredBy, requiredBy, failure);
    }

    private static String tooOld(Library outdated, @Nullable Library requiredBy, Throwable error) {
        String problem;
        if (requiredBy == outdated) {
            problem = " does not match the other jars of its library";
        } else {
            problem = (outdated.version() == null ? " is missing or too old for " : " is too old for ")
                    + (requiredBy == null ? "ky" : requiredBy.asFound());
        }
        return outdated.asFound() + problem + ": " + outdated.remedy() + " (not found: " + error.getMessage() + ")";
    }

    private static @Nullable Library namedIn(String message) {
        String dotted = message.replace('/', '.');
        // A method's return type comes first, and may belong to another library.
        Matcher method = METHOD.matcher(dotted);
        if (method.find()) {
            return Library.of(method.group());
        }
        for (Matcher name = QUALIFIED_NAME.matcher(dotted); name.find(); ) {
            Library library = Library.of(name.group());
            if (library != null) {
                return library;
            }
        }
        return null;
    }

    /** The library whose code met the error. */
    private static @Nullable Library libraryThatMet(Throwable error) {
        for (StackTraceElement frame : error.getStackTrace()) {
            if (!PLATFORM.matcher(frame.getClassName()).matches()) {
                return Library.of(frame.getClassName());
            }
        }
        return null;
    }

    private static boolean arisesInUsersCode(Throwable error) {
        for (StackTraceElement frame : error.getStackTrace()) {
            String owner = frame.getClassName();
            if (!PLATFORM.matcher(owner).matches() && Library.of(owner) == null) {
                return !OURS.matcher(owner).matches();
            }
        }
        return false;
    }
}
