package dev.kyjvm.internal.context;

import dev.kyjvm.ContextCarrier;
import dev.kyjvm.internal.linkage.OptionalClasses;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * What every call takes along. Each optional library has a class of its own, which loads only where that is present.
 */
final class BuiltInCarriers {
    /**
     * Micrometer's carrier may also set the OpenTelemetry context and the MDC. Their own carriers come later, and win.
     */
    static final List<ContextCarrier> ALL = new ArrayList<>();

    static {
        ALL.add(new ContextClassLoader());
        if (OptionalClasses.isPresent("io.micrometer.context.ContextSnapshotFactory")) {
            ALL.add(new ContextPropagation());
        }
        if (OptionalClasses.isPresent("io.opentelemetry.context.Context")) {
            ALL.add(new OpenTelemetryContext());
        }
        ALL.add(new Mdc());
    }

    private BuiltInCarriers() {}

    private static final class ContextClassLoader implements ContextCarrier {
        @Override
        public Snapshot capture() {
            ClassLoader captured = Thread.currentThread().getContextClassLoader();
            return () -> {
                Thread thread = Thread.currentThread();
                ClassLoader before = thread.getContextClassLoader();
                thread.setContextClassLoader(captured);
                return () -> thread.setContextClassLoader(before);
            };
        }
    }

    private static final class ContextPropagation implements ContextCarrier {
        private final ContextSnapshotFactory snapshots =
                ContextSnapshotFactory.builder().clearMissing(true).build();

        @Override
        public Snapshot capture() {
            ContextSnapshot captured = snapshots.captureAll();
            return () -> captured.setThreadLocals()::close;
        }
    }

    private static final class OpenTelemetryContext implements ContextCarrier {
        @Override
        @SuppressWarnings("MustBeClosedChecker") // The scope that is returned closes it.
        public Snapshot capture() {
            Context captured = Context.current();
            return () -> captured.makeCurrent()::close;
        }
    }

    private static final class Mdc implements ContextCarrier {
        @Override
        public Snapshot capture() {
            Map<String, String> captured = MDC.getCopyOfContextMap();
            return () -> {
                Map<String, String> before = MDC.getCopyOfContextMap();
                replace(captured);
                return () -> replace(before);
            };
        }

        private static void replace(@Nullable Map<String, String> entries) {
            if (entries == null || entries.isEmpty()) {
                MDC.clear();
            } else {
                MDC.setContextMap(entries);
            }
        }
    }
}
