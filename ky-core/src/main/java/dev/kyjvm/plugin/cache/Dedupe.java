package dev.kyjvm.plugin.cache;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.feature.dedupe.DedupeRules;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.spi.CacheIdentity;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets identical calls in flight share one exchange. It never shares one between different credentials.
 * It is thread-safe, and runs at {@link Phase#DEDUPE}.
 *
 * <pre>{@code
 * api.extend(o -> o.use(Dedupe.create()));
 * }</pre>
 */
public final class Dedupe implements Plugin {
    private final Hook.Action stage;

    private Dedupe(DedupeRules rules) {
        this.stage = rules.newStage();
    }

    /** Merges GET and HEAD calls. Clients that use this object share exchanges. */
    public static Dedupe create() {
        return create(settings -> {});
    }

    /** Merges the calls that these settings name. Clients that use this object share exchanges. */
    public static Dedupe create(Consumer<Builder> settings) {
        Builder set = new Builder();
        settings.accept(set);
        return new Dedupe(new DedupeRules(set.methods, set.key));
    }

    @Override
    public String name() {
        return "dedupe";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).addBuiltIn(Phase.DEDUPE, CacheIdentity.NEUTRAL, stage);
    }

    /** Settings of dedupe. */
    public static final class Builder {
        private Set<String> methods = Checks.methods("GET", "HEAD");
        private @Nullable Function<Request, String> key;

        private Builder() {}

        /** GET and HEAD by default. */
        public Builder methods(String... methods) {
            this.methods = Checks.methods(methods);
            return this;
        }

        /** Stands in for the URL. The origin, method, body, headers and credentials still tell calls apart. */
        public Builder key(Function<Request, String> key) {
            this.key = key;
            return this;
        }
    }
}
