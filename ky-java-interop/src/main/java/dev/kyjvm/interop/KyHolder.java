package dev.kyjvm.interop;

import dev.kyjvm.Options;
import dev.kyjvm.internal.bridge.ClientUpdates;
import dev.kyjvm.internal.bridge.ObservedValue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Holds a client whose options change while an app runs, such as its token or base URL. A call that has started keeps
 * the options that it started with. Thread-safe.
 *
 * <pre>{@code
 * KyHolder session = KyHolder.of(api);
 * session.update(o -> o.secretHeader("Authorization", "Bearer new"));
 * User me = session.client().get("me").blocking().json(User.class);
 * }</pre>
 */
public final class KyHolder {
    private final ObservedValue<Ky> current;
    private final ClientUpdates updates;

    private KyHolder(Ky base) {
        current = new ObservedValue<>(base, (older, newer) -> true);
        updates = new ClientUpdates(base.client(), client -> current.set(Ky.of(client)));
    }

    /** Creates a holder that starts with this client, and returns to it at each {@link #reset}. */
    public static KyHolder of(Ky base) {
        return new KyHolder(base);
    }

    /** The client with all updates so far. Ask for it for each call: a client that you keep misses later updates. */
    public Ky client() {
        return current.get();
    }

    /**
     * Applies these options on top of the current ones. Updates add up until {@link #reset}.
     *
     * @throws IllegalArgumentException if an option has a bad value, and then nothing changes
     * @throws IllegalStateException if the block updates or resets this holder
     */
    public void update(Consumer<Options.Builder> options) {
        updates.update(options);
        current.dispatch();
    }

    /** Takes back every update, as at a logout. */
    public void reset() {
        updates.reset();
        current.dispatch();
    }

    /**
     * Gives the listener the current client, and then each new one, on the executor. A listener that is behind gets only
     * the newest. Its exception is logged. This starts a request anew after each update:
     *
     * <pre>{@code
     * KyHolder session = KyHolder.of(api);
     * RequestStateHolder<Ky, User> me = RequestStateHolder.onDemand(client -> client.get("me").json(User.class));
     * session.listen(Runnable::run, me::fetch);
     * }</pre>
     */
    public Registration listen(Executor executor, Consumer<? super Ky> listener) {
        return current.listen(executor, listener)::run;
    }
}
