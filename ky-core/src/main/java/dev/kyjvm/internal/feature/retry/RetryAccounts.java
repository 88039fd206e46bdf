package dev.kyjvm.internal.feature.retry;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.collections.Recent;

/** For each origin, the retries and hedges that its calls have earned. */
public final class RetryAccounts {
    private static final int MOST_ORIGINS = 10_000;

    private final double ratio;
    private final int reserve;
    private final Recent<String, Double> spent = new Recent<>(MOST_ORIGINS);

    public RetryAccounts(double ratio, int reserve) {
        this.ratio = ratio;
        this.reserve = reserve;
    }

    public synchronized void earn(Request request) {
        Double debt = spent.get(request.url().origin());
        if (debt != null) {
            spent.put(request.url().origin(), Math.max(0, debt - ratio));
        }
    }

    public synchronized boolean trySpend(Request request) {
        double debt = spent.computeIfAbsent(request.url().origin(), origin -> 0.0) + 1;
        boolean affordable = debt <= reserve + 1e-9;
        if (affordable) {
            spent.put(request.url().origin(), debt);
        }
        return affordable;
    }
}
