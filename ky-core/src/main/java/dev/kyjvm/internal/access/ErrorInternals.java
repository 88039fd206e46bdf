package dev.kyjvm.internal.access;

import dev.kyjvm.CallState;
import dev.kyjvm.KyException;

/** What the library can do with an error, and users cannot. */
public interface ErrorInternals {
    static ErrorInternals of(KyException error) {
        return Backdoor.open(KyException.class, error, ErrorInternals.class);
    }

    /** Adds what was learnt only after the error was made. The error keeps its class, for the caller's catch. */
    static KyException appendToMessage(KyException error, String text) {
        of(error).append(text);
        return error;
    }

    void append(String text);

    /** The same error, of the same class, as one of that call. */
    KyException copyFor(CallState call);
}
