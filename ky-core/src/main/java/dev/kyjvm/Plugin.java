package dev.kyjvm;

import java.util.function.Consumer;

/**
 * A named bundle of options, hooks and interceptors. {@link Options.Builder#use} adds one, and
 * {@link Options.Builder#removePlugin} takes back all that it brought.
 *
 * <pre>{@code
 * Plugin team = Plugin.of("team", o -> o.header("X-Team", "core").retry(5));
 * Ky teamApi = api.extend(o -> o.use(team));
 * }</pre>
 *
 * <p>One plugin object serves every call of the clients that use it, so any state that it keeps must be thread-safe.
 */
public interface Plugin {
    /** Identifies the plugin. Using a plugin replaces any other of the same name, including an inherited one. */
    String name();

    /**
     * Orders this plugin's hooks among the hooks of the same kind. A lower number runs first. The default is 0, which
     * is also the priority of hooks outside plugins.
     */
    default int priority() {
        return 0;
    }

    /**
     * Sets the plugin's options and adds its hooks. It runs once each time that the plugin is passed to {@code use},
     * and not again for each call of that client.
     */
    void configure(Options.Builder options);

    /** Creates a plugin of priority 0, whose {@link #configure} runs the given function. */
    static Plugin of(String name, Consumer<Options.Builder> options) {
        return of(name, 0, options);
    }

    /** Like {@link #of(String, Consumer)}, with a {@link #priority} for its hooks. */
    static Plugin of(String name, int priority, Consumer<Options.Builder> configuration) {
        return new Plugin() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public int priority() {
                return priority;
            }

            @Override
            public void configure(Options.Builder options) {
                configuration.accept(options);
            }
        };
    }
}
