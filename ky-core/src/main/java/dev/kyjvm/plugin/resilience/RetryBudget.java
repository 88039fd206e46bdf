package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.internal.bridge.Defaults;
import dev.kyjvm.internal.feature.retry.RetryAccounts;
import dev.kyjvm.internal.feature.retry.RetrySettings;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Layers;

/** Bounds the retries and hedges of all calls to an origin together, so that an outage is not multiplied. */
public final class RetryBudget implements Plugin {
    private final RetryAccounts budgets;

    private RetryBudget(RetryAccounts budgets) {
        this.budgets = budgets;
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

    @Override
    public String name() {
        return "retry-budget";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).edit(s -> s.set(RetrySettings.BUDGET, budgets));
    }
}
