package dev.kyjvm;

/**
 * What happens to a JSON reply that does not fit the type that it is read as, such as {@code "5"} for an int or a
 * missing boolean. A reply that the codec itself cannot bind is a {@link ValidationException} in every mode.
 */
public enum TypeCheck {
    /** The read fails with a {@link ValidationException}. This is the default. */
    ENFORCE,

    /**
     * The reply is bound as with {@link #OFF}. Its violations go to {@link CallListener#onViolations} and to the log,
     * so that a change in an API shows before it breaks anything.
     */
    REPORT,

    /** Nothing is checked: the codec decides, with its coercions. */
    OFF
}
