package dev.kyjvm.internal.access;

import dev.kyjvm.KyException;

/** What the library can do with an error, and users cannot. */
public interface ErrorInternals {
    /** Adds what was learnt only after the error was made. The error keeps its class, for the caller's catch. */
    static KyException appendToMessage(KyException error, String text) {
        Backdoor.open(KyException.class, error, ErrorInternals.class).append(text);
        return error;
    }

    void append(String text);
}
