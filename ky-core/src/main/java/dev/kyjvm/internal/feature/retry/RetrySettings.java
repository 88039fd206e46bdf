package dev.kyjvm.internal.feature.retry;

import dev.kyjvm.Key;
import dev.kyjvm.RetryPolicy;
import org.jspecify.annotations.Nullable;

/** The options of the retry loop. */
public final class RetrySettings {
    public static final Key<RetryPolicy> POLICY = Key.of("retry", RetryPolicy.defaults());
    public static final Key<@Nullable RetryAccounts> BUDGET = Key.of("budgets");

    /** The header whose presence lets a POST or PATCH be retried. */
    public static final Key<@Nullable String> IDEMPOTENCY_HEADER = Key.of("idempotencyHeader");

    private RetrySettings() {}
}
