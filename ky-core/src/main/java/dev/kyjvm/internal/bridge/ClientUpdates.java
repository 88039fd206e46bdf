package dev.kyjvm.internal.bridge;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import java.util.function.Consumer;

/** The rules of both languages' client holders: updates add up on a base client until they are reset. */
public final class ClientUpdates {
    private final KyClient base;
    private final Consumer<KyClient> onChange;
    private Options layers;
    private boolean isInsideUpdate;

    /** {@code onChange} runs under this object's lock, and so gets the clients in their order. */
    public ClientUpdates(KyClient base, Consumer<KyClient> onChange) {
        this.base = base;
        this.onChange = onChange;
        layers = base.options();
    }

    /** If the function throws, nothing changes. */
    public synchronized void update(Consumer<Options.Builder> options) {
        requireOutsideUpdate();
        Options.Builder builder = layers.toBuilder();
        isInsideUpdate = true;
        try {
            options.accept(builder);
        } finally {
            isInsideUpdate = false;
        }
        layers = builder.build();
        // From the base, so that no chain of parents builds up.
        onChange.accept(base.extend(layers));
    }

    public synchronized void reset() {
        requireOutsideUpdate();
        layers = base.options();
        onChange.accept(base);
    }

    private void requireOutsideUpdate() {
        if (isInsideUpdate) {
            throw new IllegalStateException(
                    "A holder cannot be updated or reset inside its own update, which would undo that");
        }
    }
}
