package dev.kyjvm.netty.internal.pool;

import dev.kyjvm.netty.internal.connect.Destination;
import dev.kyjvm.netty.internal.connect.Dial;
import dev.kyjvm.netty.internal.connect.RouteSearch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The connections that one host's pool is opening. That pool's lock guards it. */
final class Dials {
    /** A burst of calls is served sooner by the first connections than by thousands of handshakes at once. */
    private static final int MOST_AT_ONCE = 256;

    /** After this long a dial may be stuck, and calls no longer depend on it alone. */
    static final long OVERDUE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final long LONGEST_PATIENCE = TimeUnit.SECONDS.toNanos(32);

    private final Pool pool;
    private final Destination destination;
    private final Dial.Listener listener;

    /** The oldest is first. */
    private final Deque<Running> running = new ArrayDeque<>();

    private final Deque<Dial> ended = new ArrayDeque<>();
    private @Nullable RouteSearch search;
    private long searchStart;
    private long patience = OVERDUE_NANOS;

    private record Running(Dial dial, long startedAt) {
        boolean isOverdue() {
            return System.nanoTime() - startedAt >= OVERDUE_NANOS;
        }
    }

    Dials(Pool pool, Destination destination, Dial.Listener listener) {
        this.pool = pool;
        this.destination = destination;
        this.listener = listener;
    }

    int size() {
        return running.size();
    }

    List<Dial> oldestFirst() {
        return running.stream().map(Running::dial).toList();
    }

    @Nullable
    Dial newest() {
        return running.isEmpty() ? null : running.getLast().dial();
    }

    boolean hasEnded() {
        return !ended.isEmpty();
    }

    /** Gives each dial once, after it has succeeded, failed or been aborted. */
    @Nullable
    Dial nextEnded() {
        return ended.poll();
    }

    /** Whether one has started that is not overdue. */
    boolean hasFresh() {
        return !running.isEmpty() && !running.getLast().isOverdue();
    }

    /** Starts dials until there are this many. Those that start together share one look-up. */
    void growTo(int count) {
        while (running.size() < Math.min(count, MOST_AT_ONCE)) {
            Dial dial = new Dial(destination, pool.settings, listener);
            dial.start(currentSearch());
            running.add(new Running(dial, System.nanoTime()));
        }
    }

    /** A look-up cannot be aborted. One that hangs, or whose dials were all given up, must not hold up later calls. */
    private RouteSearch currentSearch() {
        long now = System.nanoTime();
        if (search == null || search.isDone() || running.isEmpty() || now - searchStart >= OVERDUE_NANOS) {
            search = RouteSearch.start(destination, pool.settings, pool::loops);
            searchStart = now;
        }
        return search;
    }

    /** Aborts dials until there are this many: first the overdue ones, and then the ones that have got least far. */
    void shrinkTo(int count) {
        shrinkOverdueTo(count);
        while (running.size() > count) {
            abort(running.getLast().dial());
        }
    }

    void shrinkOverdueTo(int count) {
        while (running.size() > count && running.getFirst().isOverdue()) {
            abort(running.getFirst().dial());
        }
    }

    /**
     * For when a call gives up. Stuck dials could otherwise fill every place for as long as any calls wait. The time that
     * they get doubles, so that a host which is only slow is reached in the end.
     */
    void abortOneThatIsStuck() {
        if (!running.isEmpty() && System.nanoTime() - running.getFirst().startedAt() >= patience) {
            abort(running.getFirst().dial());
            patience = Math.min(2 * patience, LONGEST_PATIENCE);
        }
    }

    void abort(Dial dial) {
        if (takeOut(dial)) {
            dial.abort();
        }
    }

    /** False if the dial was aborted. */
    boolean remove(Dial finished) {
        patience = OVERDUE_NANOS;
        return takeOut(finished);
    }

    private boolean takeOut(Dial dial) {
        return running.removeIf(candidate -> candidate.dial().equals(dial)) && ended.add(dial);
    }
}
