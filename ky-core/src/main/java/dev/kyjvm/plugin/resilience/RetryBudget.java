package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.bridge.Defaults;
import dev.kyjvm.internal.feature.retry.RetryAccounts;
import dev.kyjvm.internal.feature.retry.RetrySettings;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Layers;
import org.jspecify.annotations.Nullable;

/** Bounds the retries and hedges of all calls to an origin together, so that an outage is not multiplied. */
public final class RetryBudget implements Plugin {
    private final RetryAccounts accounts;

    private RetryBudget(RetryAccounts accounts) {
        this.accounts = accounts;
    }

    /** One retry for ten calls, with a reserve of 10. */
    public static RetryBudget create() {
        return create(Defaults.BUDGET_RATIO, Defaults.BUDGET_RESERVE);
    }

    /** Each call earns {@code ratio} of a retry, up to the reserve, with which the budget starts. */
    public static RetryBudget create(double ratio, int reserve) {
        if (!Double.isFinite(ratio) || ratio < 0) {
            throw new IllegalArgumentException("ratio must be zero or more, not " + ratio);
        }
        Checks.atLeast("reserve", 1, reserve);
        return new RetryBudget(new RetryAccounts(ratio, reserve));
    }

    /** The budget that these options use, or null if they use none. */
    public static @Nullable RetryBudget of(Options options) {
        RetryAccounts accounts = options.get(RetrySettings.BUDGET);
        return accounts == null ? null : new RetryBudget(accounts);
    }

    /**
     * Pays for one more request to this request's origin, if the budget can afford it. A stage that repeats requests by
     * itself asks this first, as the hedge does. It never blocks.
     */
    public boolean trySpend(Request request) {
        return accounts.trySpend(request);
    }

    @Override
    public String name() {
        return "retry-budget";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).edit(s -> s.set(RetrySettings.BUDGET, accounts));
    }
}
