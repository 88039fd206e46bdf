package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.interop.RequestStateHolder.State;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
@SuppressWarnings("FutureReturnValueIgnored")
class RequestStateHolderTest {
    private static final State<String> IDLE = new State<>(null, null, false, false);

    /** Each request is the future that it is given. */
    private final RequestStateHolder<CompletableFuture<String>, String> holder =
            RequestStateHolder.onDemand(work -> work);

    private final List<State<String>> heard = new ArrayList<>();
    private final Queue<Runnable> uiThread = new ArrayDeque<>();

    @Test
    void aListenerRunsOnlyOnItsExecutorAndGetsTheStatesInOrder() {
        IOException failure = new IOException();
        holder.listen(uiThread::add, heard::add);
        holder.fetch(done("a"));
        holder.fetch(CompletableFuture.<String>failedFuture(failure).thenApply(text -> text));
        holder.fetch(new CompletableFuture<>());
        holder.fetch(new CompletableFuture<>());
        holder.abort();
        assertEquals(List.of(), heard);
        runUiThread();
        assertEquals(
                List.of(
                        IDLE,
                        loading(null),
                        ended("a"),
                        loading("a"),
                        new State<>("a", failure, false, false),
                        loading("a"),
                        new State<>("a", null, false, true)),
                heard);
    }

    @Test
    void aFutureThatTheNextRequestSharesRunsOnUntilNoneWantsIt() {
        CompletableFuture<String> shared = new CompletableFuture<>();
        CompletableFuture<State<String>> old = holder.fetch(shared);
        CompletableFuture<State<String>> again = holder.refetch();
        shared.complete("a");
        assertEquals(ended("a"), again.join());
        assertTrue(old.join().aborted());

        CompletableFuture<String> aborted = new CompletableFuture<>();
        holder.fetch(aborted);
        holder.refetch();
        holder.abort();
        assertTrue(aborted.isCancelled());
    }

    @Test
    void aStaleResultChangesNothingEvenIfItsRequestCannotBeCancelled() {
        CompletableFuture<String> stubborn = new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean interrupt) {
                return false;
            }
        };
        CompletableFuture<State<String>> old = holder.fetch(stubborn);
        holder.fetch(done("new"));
        holder.listen(Runnable::run, heard::add);
        stubborn.complete("old");
        assertTrue(old.join().aborted());
        assertEquals(List.of(ended("new")), heard);
        assertEquals(ended("new"), holder.state());
    }

    @Test
    void itStartsAtOnceAndWhatItsFunctionThrowsIsTheError() {
        IllegalArgumentException mistake = new IllegalArgumentException();
        RequestStateHolder<Void, String> failing = RequestStateHolder.of(() -> {
            throw mistake;
        });
        assertSame(mistake, failing.state().error());
        assertSame(mistake, failing.refetch().join().error());
        assertInstanceOf(NullPointerException.class, holder.fetch(null).join().error());
    }

    @Test
    void thereIsNothingToRefetchOrAbortBeforeTheFirstFetch() {
        assertThrows(IllegalStateException.class, holder::refetch);
        holder.abort();
        assertEquals(IDLE, holder.state());
    }

    @Test
    void aClosedHolderCancelsTellsNobodyAndStartsNothing() {
        CompletableFuture<String> work = new CompletableFuture<>();
        holder.listen(uiThread::add, heard::add);
        holder.fetch(work);
        holder.close();
        runUiThread();
        assertTrue(work.isCancelled());
        assertEquals(List.of(), heard);
        assertEquals(
                new State<>(null, null, false, true), holder.fetch(done("late")).join());
    }

    @Test
    void aRemovedListenerGetsNothingThatWasWaiting() {
        Registration registration = holder.listen(uiThread::add, heard::add);
        holder.fetch(done("a"));
        registration.close();
        runUiThread();
        assertEquals(List.of(), heard);
    }

    @Test
    void aListenerThatThrowsAndAnExecutorThatRefusesHarmNothing() {
        AtomicBoolean refuses = new AtomicBoolean(true);
        holder.listen(Runnable::run, state -> {
            throw new IllegalStateException();
        });
        holder.listen(
                task -> {
                    if (refuses.get()) {
                        throw new RejectedExecutionException();
                    }
                    task.run();
                },
                heard::add);
        assertEquals(ended("a"), holder.fetch(done("a")).join());
        refuses.set(false);
        holder.fetch(done("b"));
        assertEquals(List.of(ended("a"), loading("a"), ended("b")), heard);
    }

    @Test
    void aListenerMayFetchAgainWithoutDeepeningTheStack() {
        AtomicInteger left = new AtomicInteger(20_000);
        holder.listen(Runnable::run, state -> {
            if (!state.loading() && left.getAndDecrement() > 0) {
                holder.fetch(done("left " + left));
            }
        });
        assertEquals(ended("left 0"), holder.state());
    }

    @Test
    void onAPoolResultsNeverGoBackAndTheListenerNeverOverlaps() {
        int last = 5_000;
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            RequestStateHolder<Integer, Integer> racing =
                    RequestStateHolder.onDemand(number -> CompletableFuture.supplyAsync(() -> number, pool));
            AtomicInteger inside = new AtomicInteger();
            AtomicBoolean overlapped = new AtomicBoolean();
            List<Integer> results = new ArrayList<>();
            CompletableFuture<Void> sawLast = new CompletableFuture<>();
            racing.listen(pool, state -> {
                overlapped.compareAndSet(false, inside.incrementAndGet() > 1);
                results.add(state.data() == null ? 0 : state.data());
                inside.decrementAndGet();
                if (state.data() != null && state.data() == last) {
                    sawLast.complete(null);
                }
            });
            IntStream.rangeClosed(1, last).forEach(racing::fetch);
            sawLast.join();
            assertFalse(overlapped.get());
            assertEquals(results.stream().sorted().toList(), results);
        } finally {
            pool.shutdown();
        }
    }

    private void runUiThread() {
        while (!uiThread.isEmpty()) {
            uiThread.remove().run();
        }
    }

    private static CompletableFuture<String> done(String result) {
        return CompletableFuture.completedFuture(result);
    }

    private static State<String> loading(String data) {
        return new State<>(data, null, true, false);
    }

    private static State<String> ended(String data) {
        return new State<>(data, null, false, false);
    }
}
