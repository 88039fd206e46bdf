package dev.kyjvm.spring.internal.properties;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The name of a property or of a group of them. It turns a value that the library refuses into a named mistake. */
public record PropertyPath(String name) {
    public static PropertyPath ofClient(String client) {
        return new PropertyPath(PropertyKeys.CLIENTS + "." + client);
    }

    public PropertyPath at(String key) {
        return new PropertyPath(name + "." + key);
    }

    /** Hands the value of a key to its setter, if it is set. */
    public <T> void set(String key, @Nullable T value, Consumer<T> setter) {
        if (value != null) {
            at(key).check(() -> {
                setter.accept(value);
                return value;
            });
        }
    }

    public <T> T check(Supplier<T> work) {
        try {
            return work.get();
        } catch (ConfigurationMistake named) {
            throw named;
        } catch (IllegalArgumentException refused) {
            throw mistake(String.valueOf(refused.getMessage()));
        }
    }

    public <T> T require(String key, @Nullable T value) {
        if (value == null || (value instanceof String text && text.isBlank())) {
            throw at(key).mistake("it needs a value");
        }
        return value;
    }

    public ConfigurationMistake mistake(String problem) {
        return new ConfigurationMistake(name + ": " + problem);
    }
}
