package dev.kyjvm.spring.internal.properties;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/**
 * Binds the clients' properties. Unlike Boot's own binding, it refuses a placeholder without a value and an unknown
 * environment variable, and never quotes a value.
 */
public final class PropertyReader implements BindHandler {
    private static final Map<Class<?>, String> EXPECTED = Map.of(
            Duration.class, "a duration, such as 500ms or 5s",
            DataSize.class, "a size, such as 10MB",
            Integer.class, "a whole number",
            Double.class, "a number",
            Boolean.class, "true or false");

    private static final int AUTH_INDEX = PropertyKeys.CLIENTS.getNumberOfElements() + 1;

    private final Environment environment;
    private final Set<ConfigurationPropertyName> knownNames = new LinkedHashSet<>();
    private final Set<String> knownValueKeys = new HashSet<>();
    private final Set<String> knownListKeys = new HashSet<>();

    private PropertyReader(Environment environment) {
        this.environment = environment;
    }

    public static Map<String, ClientProperties> read(Environment environment, List<String> names) {
        PropertyReader reader = new PropertyReader(environment);
        Map<String, ClientProperties> clients = new HashMap<>();
        names.forEach(name -> clients.put(name, reader.bind(name)));
        reader.refuseUnknownKeys();
        return clients;
    }

    @Override
    public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        knownNames.add(name);
        if (!target.getType().toClass().isRecord()) {
            knownValueKeys.add(PropertyKeys.letters(name));
        }
        if (target.getType().toClass() == List.class) {
            knownListKeys.add(PropertyKeys.letters(name));
        }
        return target;
    }

    private ClientProperties bind(String client) {
        Binder binder = new Binder(ConfigurationPropertySources.get(environment), this::resolvePlaceholders);
        ConfigurationPropertyName name =
                ConfigurationPropertyName.adapt(PropertyPath.ofClient(client).name(), '.');
        try {
            return binder.bindOrCreate(name, Bindable.of(ClientProperties.class), this);
        } catch (BindException failure) {
            String problem = failure.getCause() instanceof ConfigurationMistake mistake
                    ? mistake.getMessage()
                    : "expected " + expected(failure.getTarget());
            throw new ConfigurationMistake(failure.getName() + ": " + problem + place(failure.getOrigin()));
        }
    }

    private Object resolvePlaceholders(Object value) {
        try {
            return value instanceof String text ? environment.resolveRequiredPlaceholders(text) : value;
        } catch (IllegalArgumentException unresolved) {
            throw new ConfigurationMistake("a ${placeholder} in it has no value");
        }
    }

    private static String expected(Bindable<?> target) {
        Class<?> type = target.getType().toClass();
        if (type.isEnum()) {
            return "one of " + Arrays.toString(type.getEnumConstants()).toLowerCase(Locale.ROOT);
        }
        if (type == List.class) {
            return target.getType().resolveGeneric() == Integer.class ? "a list of whole numbers" : "a list";
        }
        return EXPECTED.getOrDefault(type, type == String.class ? "text" : "keys below it, and no value of its own");
    }

    private void refuseUnknownKeys() {
        List<String> mistakes = new PropertyKeys(environment)
                .all().stream().map(this::mistakeIn).filter(Objects::nonNull).toList();
        if (!mistakes.isEmpty()) {
            throw new ConfigurationMistake(String.join("\n", mistakes));
        }
    }

    private @Nullable String mistakeIn(ConfigurationProperty property) {
        ConfigurationPropertyName key = property.getName();
        String place = place(property.getOrigin());
        if (knownValueKeys.contains(PropertyKeys.letters(key))) {
            boolean isItem = key.isNumericIndex(key.getNumberOfElements() - 1);
            return isItem && !knownListKeys.contains(PropertyKeys.letters(key))
                    ? key.getParent() + ": it cannot be a list" + place
                    : null;
        }
        // A slip in YAML, such as a colon without a space, makes a secret part of a key that has no value.
        boolean mayHoldSecret = "".equals(property.getValue())
                && key.getNumberOfElements() > AUTH_INDEX + 1
                && key.getElement(AUTH_INDEX, Form.UNIFORM).equals("auth");
        if (mayHoldSecret) {
            String line = property.getOrigin() instanceof TextResourceOrigin ? place : "";
            return key.chop(AUTH_INDEX + 1) + ": it has an unknown key without a value" + line;
        }
        return key + ": there is no such property" + place + ". " + choices(key);
    }

    /** The keys of the nearest group that exists. */
    private String choices(ConfigurationPropertyName unknown) {
        for (ConfigurationPropertyName group = unknown; !group.isEmpty(); group = group.getParent()) {
            List<String> keys = knownNames.stream()
                    .filter(group::isParentOf)
                    .map(name -> name.getLastElement(Form.DASHED))
                    .toList();
            if (!keys.isEmpty()) {
                return group + " has " + String.join(", ", keys);
            }
        }
        return "A key looks like ky.clients.<name>.base-url";
    }

    private static String place(@Nullable Origin origin) {
        return origin == null ? "" : " (" + origin + ")";
    }
}
