package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.internal.bridge.Defaults;
import dev.kyjvm.internal.feature.hedge.HedgeStage;
import dev.kyjvm.internal.options.Checks;
import java.time.Duration;

/**
 * Sends an idempotent request again while the first is still out, takes the first good answer and cancels the rest.
 * A call that streams, reports progress or sends a streamed body is not hedged. It runs at {@link Phase#HEDGE}.
 *
 * <pre>{@code
 * api.extend(o -> o.use(Hedge.after(Duration.ofMillis(200))));
 * }</pre>
 */
public final class Hedge implements Plugin {
    private final Duration delay;
    private final int extraRequests;

    private Hedge(Duration delay, int extraRequests) {
        this.delay = delay;
        this.extraRequests = extraRequests;
    }

    /** One more request after this delay, which is best set near the 95th percentile. */
    public static Hedge after(Duration delay) {
        return after(delay, Defaults.HEDGES);
    }

    /** Up to so many more, each after the delay. */
    public static Hedge after(Duration delay, int extraRequests) {
        Checks.atLeast("extraRequests", 1, extraRequests);
        return new Hedge(Checks.positive("The delay", delay), extraRequests);
    }

    @Override
    public String name() {
        return "hedge";
    }

    /** The lowest, so that its stage is the first at its phase. */
    @Override
    public int priority() {
        return Integer.MIN_VALUE;
    }

    @Override
    public void configure(Options.Builder options) {
        options.interceptAttemptAsync(Phase.HEDGE, new HedgeStage(delay, extraRequests));
    }
}
