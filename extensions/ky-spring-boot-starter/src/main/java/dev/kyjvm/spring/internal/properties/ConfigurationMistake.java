package dev.kyjvm.spring.internal.properties;

/** Stops the start-up. It has no cause, since the binder's exceptions quote values, which may be secrets. */
public final class ConfigurationMistake extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public ConfigurationMistake(String message) {
        super(message);
    }
}
