package dev.kyjvm.internal.linkage;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a linkage error into one that says which artifact is too old, and what to add to the build. */
public final class Linkage {
    private static final Pattern PLATFORM = Pattern.compile("(java|jdk|sun|dalvik)\\..*");
    private static final Pattern OURS =
            Pattern.compile("dev\\.kyjvm\\.(internal|interop|dsl|engine|plugin|http|json)\\..*");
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

    /** Any other failure is left as it is, and so is a linkage error that the user's own code has met. */
    public static Throwable explained(Throwable failure) {
        String explanation =
                failure instanceof LinkageError && !arisesInUsersCode(failure) ? explanation(failure) : null;
        return explanation == null ? failure : new IllegalStateException(explanation, failure);
    }

    /** Null unless the failure or one of its causes is a linkage error in a known dependency. */
    public static @Nullable String explanation(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            // This class is there, and failed before. Newer JDKs keep the reason as the text of a cause.
            boolean isEcho = String.valueOf(cause.getMessage()).startsWith("Could not initialize class");
            Library lacking =
                    cause instanceof LinkageError && !isEcho ? namedIn(String.valueOf(cause.getMessage())) : null;
            if (lacking != null) {
                return tooOld(lacking, asker(cause), cause);
            }
        }
        // Before JDK 21, a NoSuchFieldError does not name the field's class.
        Library asker = failure instanceof LinkageError ? asker(failure) : null;
        return asker == null ? null : tooOld(asker, asker, failure);
    }

    private static String tooOld(Library lacking, @Nullable Library asker, Throwable error) {
        String problem;
        if (asker == lacking) {
            problem = " does not match the other jars of its library";
        } else {
            problem = (lacking.version() == null ? " is missing or too old for " : " is too old for ")
                    + (asker == null ? "ky" : asker.asFound());
        }
        return lacking.asFound() + problem + ": " + lacking.remedy() + " (not found: " + error.getMessage() + ")";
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
    private static @Nullable Library asker(Throwable error) {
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
