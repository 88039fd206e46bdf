package dev.kyjvm.spring.internal.properties;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.env.Environment;

/** The keys that the application has set for this library. */
public final class PropertyKeys {
    static final ConfigurationPropertyName CLIENTS = ConfigurationPropertyName.of("ky.clients");

    private static final int NAME_INDEX = CLIENTS.getNumberOfElements();

    private final List<ConfigurationProperty> fromApplication = new ArrayList<>();
    /** Environment variables and system properties. */
    private final List<ConfigurationProperty> fromSystem = new ArrayList<>();

    public PropertyKeys(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource keys) {
                boolean isSystem = !new UnboundElementsSourceFilter().apply(source);
                // A variable such as KY_SERVICE_HOST may belong to anyone.
                ConfigurationPropertyName ours = isSystem ? CLIENTS : CLIENTS.getParent();
                keys.stream()
                        .filter(ours::isAncestorOf)
                        .map(keys::getConfigurationProperty)
                        .filter(Objects::nonNull)
                        .forEach((isSystem ? fromSystem : fromApplication)::add);
            }
        }
    }

    /** Each client once. A variable cannot spell {@code user-service}, so a file's spelling comes first. */
    public List<String> clientNames() {
        Map<String, String> names = new LinkedHashMap<>();
        for (ConfigurationProperty property : fromApplication) {
            addClient(property.getName(), names);
            refuseSecondSpelling(property.getName(), names);
        }
        for (ConfigurationProperty property : fromSystem) {
            if (!namesOneOf(property.getName(), names.keySet())) {
                addClient(property.getName(), names);
            }
        }
        return List.copyOf(names.values());
    }

    List<ConfigurationProperty> all() {
        return Stream.concat(fromApplication.stream(), fromSystem.stream()).toList();
    }

    /** The same for each spelling of a key, such as {@code base-url} and {@code BASE_URL}, and for a list's items. */
    static String letters(ConfigurationPropertyName key) {
        int size = key.getNumberOfElements();
        return letters(key, 0, key.isNumericIndex(size - 1) ? size - 1 : size);
    }

    private static String letters(ConfigurationPropertyName key, int from, int to) {
        StringBuilder letters = new StringBuilder();
        for (int i = from; i < to; i++) {
            letters.append(key.getElement(i, Form.UNIFORM));
        }
        return letters.toString();
    }

    private static void addClient(ConfigurationPropertyName key, Map<String, String> names) {
        if (!CLIENTS.isAncestorOf(key) || key.getNumberOfElements() == NAME_INDEX + 1) {
            return;
        }
        String name = key.getElement(NAME_INDEX, Form.ORIGINAL);
        if (!name.matches("[A-Za-z][A-Za-z0-9_-]*")) {
            throw PropertyPath.ofClient(name)
                    .mistake("a client's name starts with a letter, and has only letters, digits, - and _");
        }
        names.putIfAbsent(letters(key, NAME_INDEX, NAME_INDEX + 1), name);
    }

    /** Boot ignores dashes and case, so two clients would be bound as one, with each other's credentials. */
    private static void refuseSecondSpelling(ConfigurationPropertyName key, Map<String, String> names) {
        if (!CLIENTS.isAncestorOf(key)) {
            return;
        }
        String name = key.getElement(NAME_INDEX, Form.ORIGINAL);
        String first = names.get(letters(key, NAME_INDEX, NAME_INDEX + 1));
        if (first != null && !first.equals(name)) {
            throw PropertyPath.ofClient(name)
                    .mistake("Spring cannot tell this name from " + first + ": rename one, or spell both alike");
        }
    }

    /** In {@code KY_CLIENTS_USER_SERVICE_TIMEOUT}, the client's name spans two elements. */
    private static boolean namesOneOf(ConfigurationPropertyName key, Set<String> clients) {
        for (int end = NAME_INDEX + 1; end < key.getNumberOfElements(); end++) {
            if (clients.contains(letters(key, NAME_INDEX, end))) {
                return true;
            }
        }
        return false;
    }
}
