package dev.kyjvm;

import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * A place among the stages of an attempt. In order, from the outside in: {@link #AUTH}, {@link #CACHE}, {@link
 * #DEDUPE}, {@link #CIRCUIT_BREAKER}, {@link #RATE_LIMIT} and {@link #HEDGE}. The retry loop is outside all of them.
 * The attempt's {@code timeout}, redirects and cookies are inside all of them.
 *
 * <p>Each phase exists whether or not its built-in plugin is used. A stage at {@code Phase.CACHE.before()} sees every
 * attempt, and one at {@code Phase.CACHE.after()} only those that the cache does not answer. At the phase itself, the
 * built-in plugin comes first. Immutable.
 */
public final class Phase implements Comparable<Phase> {
    /** Credentials are added, and refreshed after a 401. */
    public static final Phase AUTH = new Phase("AUTH", 0, 0);

    /** A stored reply can answer in place of the server. */
    public static final Phase CACHE = new Phase("CACHE", 1, 0);

    /** Identical requests in flight become one. Later stages run once for all of them. */
    public static final Phase DEDUPE = new Phase("DEDUPE", 2, 0);

    /** A request to a failing server is refused. */
    public static final Phase CIRCUIT_BREAKER = new Phase("CIRCUIT_BREAKER", 3, 0);

    /** A request waits for its turn. */
    public static final Phase RATE_LIMIT = new Phase("RATE_LIMIT", 4, 0);

    /** A slow request is sent again. Later stages run for each copy, side by side. */
    public static final Phase HEDGE = new Phase("HEDGE", 5, 0);

    private final String name;
    private final int rank;

    /** The number of steps after the named phase; negative before it. */
    private final int steps;

    private Phase(String name, int rank, int steps) {
        this.name = name;
        this.rank = rank;
        this.steps = steps;
    }

    /** The place just outside this one. A stage there gets the request earlier, and the response later. */
    public Phase before() {
        return new Phase(name, rank, steps - 1);
    }

    /** The place just inside this one. A stage there gets the request later, and the response earlier. */
    public Phase after() {
        return new Phase(name, rank, steps + 1);
    }

    /** Orders phases from the outside in. */
    @Override
    public int compareTo(Phase other) {
        return rank == other.rank ? Integer.compare(steps, other.steps) : Integer.compare(rank, other.rank);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Phase phase && compareTo(phase) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * rank + steps;
    }

    /** As it is written in code, such as {@code CACHE.before()}. */
    @Override
    public String toString() {
        return name + String.join("", Collections.nCopies(Math.abs(steps), steps < 0 ? ".before()" : ".after()"));
    }
}
