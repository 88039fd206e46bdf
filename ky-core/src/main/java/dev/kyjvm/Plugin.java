package dev.kyjvm;

import java.util.function.Consumer;

/** A named bundle of options, hooks and interceptors. Using one replaces any other of its name. */
public interface Plugin {
    String name();

    /** Orders its hooks inside their stage: lower runs first, and hooks outside plugins have 0. */
    default int priority() {
        return 0;
    }

    /** Called once, when the plugin is used. */
    void configure(Options.Builder options);

    static Plugin of(String name, Consumer<Options.Builder> options) {
        return of(name, 0, options);
    }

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
