package dev.kyjvm.internal.bridge;

/** The defaults that Kotlin's parameters share with Java's overloads. */
public final class Defaults {
    public static final String REQUEST_ID_HEADER = "X-Request-ID";
    public static final String IDEMPOTENCY_HEADER = "Idempotency-Key";
    public static final double BUDGET_RATIO = 0.1;
    public static final int BUDGET_RESERVE = 10;
    public static final int HEDGES = 1;

    private Defaults() {}
}
