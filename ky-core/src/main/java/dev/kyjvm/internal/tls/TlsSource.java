package dev.kyjvm.internal.tls;

import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.access.Backdoor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The inside of a {@code Tls}. It has one setup at a time, and makes a new one when a watched file or the user's
 * supplier gives something else. A new setup shares no connection and no session with the one before.
 */
public final class TlsSource {
    private final Supplier<TlsSettings> settings;
    private final boolean isSupplied;
    private final boolean mayChange;
    private final JvmStores jvmStores = new JvmStores();
    private volatile TlsSetup setup;

    private TlsSource(Supplier<TlsSettings> settings, boolean isSupplied) {
        TlsSettings first = settings.get();
        this.settings = settings;
        this.isSupplied = isSupplied;
        mayChange = isSupplied || !first.files().isEmpty();
        setup = new TlsSetup(first.snapshot(), jvmStores, mayChange);
    }

    private TlsSource(TlsSetup fixed) {
        settings = () -> fixed.settings;
        isSupplied = false;
        mayChange = false;
        setup = fixed;
    }

    public static TlsSource of(Tls tls) {
        return Backdoor.open(Tls.class, tls, TlsSource.class);
    }

    public static TlsSource of(TlsSettings settings) {
        return new TlsSource(() -> settings, false);
    }

    public static TlsSource following(Supplier<Tls> supplier) {
        Supplier<Tls> checked = () -> Objects.requireNonNull(supplier.get(), "The supplier of Tls.following gave null");
        return new TlsSource(() -> of(checked.get()).settings.get(), true);
    }

    static TlsSource fixedAt(TlsSetup setup) {
        return new TlsSource(setup);
    }

    public TlsSource with(UnaryOperator<TlsSettings> change) {
        // A field of this source in the lambda would keep its setup alive.
        Supplier<TlsSettings> before = settings;
        return isSupplied ? new TlsSource(() -> change.apply(before.get()), true) : of(change.apply(before.get()));
    }

    public boolean mayChange() {
        return mayChange;
    }

    /** Reads no file. */
    public TlsSetup current() {
        TlsSetup known = setup;
        return !mayChange || settings.get().snapshot().actsLike(known.settings) ? known : renew();
    }

    /** Starts to read the files that are due. Once the futures are complete, {@link #current()} has their content. */
    public List<CompletableFuture<?>> checkFiles(Instant now, Scheduler scheduler) {
        TlsSettings latest = settings.get();
        List<CompletableFuture<?>> checks = new ArrayList<>();
        latest.files().forEach(files -> checks.add(files.check(now, latest.reloadInterval, scheduler)));
        return checks;
    }

    /** Asks for the settings again under the lock, so that a slow thread cannot bring older ones back. */
    private synchronized TlsSetup renew() {
        TlsSettings latest = settings.get().snapshot();
        if (!latest.actsLike(setup.settings)) {
            setup.supersede();
            setup = new TlsSetup(latest, jvmStores, true);
        }
        return setup;
    }
}
