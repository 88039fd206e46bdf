package dev.kyjvm.internal.call;

import dev.kyjvm.internal.linkage.Linkage;
import java.util.Collection;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Tells listeners of an event, and keeps their failures from the call. */
public final class Listeners {
    private Listeners() {}

    public static <T> void tell(Collection<T> listeners, Consumer<T> event) {
        for (T listener : listeners) {
            try {
                event.accept(listener);
            } catch (VirtualMachineError fatal) {
                throw fatal;
            } catch (Throwable failure) {
                LoggerFactory.getLogger("dev.kyjvm").warn("A listener failed", Linkage.explained(failure));
            }
        }
    }
}
