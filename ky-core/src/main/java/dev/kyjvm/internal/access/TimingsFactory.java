package dev.kyjvm.internal.access;

import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Timings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes timings, which users cannot. */
public interface TimingsFactory {
    long ABSENT = -1;

    /** One place for each {@link NetworkPhase}. */
    static long[] absentPhases() {
        long[] nanos = new long[placeOf(NetworkPhase.BODY) + 1];
        Arrays.fill(nanos, ABSENT);
        return nanos;
    }

    @SuppressWarnings("EnumOrdinal") // An EnumMap would box a number for each phase of each call.
    static int placeOf(NetworkPhase phase) {
        return phase.ordinal();
    }

    /** Takes the array over. */
    Timings create(long[] nanosByPhase, long totalNanos, @Nullable Boolean connectionReused);
}
