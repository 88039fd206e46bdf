package dev.kyjvm.internal.feature.hedge;

import dev.kyjvm.Interceptor;
import dev.kyjvm.KyException;
import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.plugin.resilience.RetryBudget;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The copies of one request. The first answer that asks for no retry wins, and the chain then cancels the others. A
 * failure waits for the copies that are still out, and the last one counts.
 */
final class Race {
    private final Request request;
    private final Interceptor.Chain chain;
    private final Duration delay;
    private final CompletableFuture<Response> result = new CompletableFuture<>();

    private int extrasLeft;
    private int out;
    private boolean isOver;
    private Scheduler.@Nullable Ticket nextExtra;

    Race(Request request, Interceptor.Chain chain, Duration delay, int extraRequests) {
        this.request = request;
        this.chain = chain;
        this.delay = delay;
        this.extrasLeft = extraRequests;
    }

    CompletionStage<Response> start() {
        synchronized (this) {
            out = 1;
        }
        send();
        scheduleExtra();
        return result;
    }

    private void send() {
        var unused = chain.proceedAsync(request).whenComplete(this::ended);
    }

    private synchronized void scheduleExtra() {
        if (!isOver && extrasLeft > 0) {
            extrasLeft--;
            nextExtra = chain.call().scheduler().schedule(delay, this::sendExtra);
        }
    }

    private void sendExtra() {
        if (admitExtra()) {
            send();
        }
        scheduleExtra();
    }

    private synchronized boolean admitExtra() {
        RetryBudget budget = RetryBudget.of(chain.call().options());
        if (isOver || (budget != null && !budget.trySpend(request))) {
            return false;
        }
        out++;
        return true;
    }

    private void ended(@Nullable Response response, @Nullable Throwable failure) {
        // Any other exception is the call's cancellation, or a fault that another copy would meet too.
        boolean mayGetBetter = response == null ? failure instanceof KyException : asksForRetry(response.status());
        if (!endsRace(mayGetBetter)) {
            return;
        }
        if (response == null) {
            result.completeExceptionally(failure);
        } else {
            result.complete(response);
        }
    }

    private synchronized boolean endsRace(boolean mayGetBetter) {
        out--;
        if (isOver || (mayGetBetter && out > 0)) {
            return false;
        }
        isOver = true;
        if (nextExtra != null) {
            nextExtra.cancel();
        }
        return true;
    }

    private static boolean asksForRetry(int status) {
        return status >= 500 || status == 408 || status == 429;
    }
}
