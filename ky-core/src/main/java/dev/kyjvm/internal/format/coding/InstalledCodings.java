package dev.kyjvm.internal.format.coding;

import dev.kyjvm.internal.linkage.Providers;
import dev.kyjvm.spi.ContentCoding;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The one list of the codings that are offered and decoded: the built-in ones, and then the providers' by name. */
final class InstalledCodings {
    private static final List<ContentCoding> BUILT_IN = Arrays.asList(new GzipCoding(), new DeflateCoding());
    private static final Map<String, ContentCoding> BY_NAME = load();

    private InstalledCodings() {}

    static Iterable<String> names() {
        return BY_NAME.keySet();
    }

    /** The coding with this lower-case name; null if there is none. */
    static @Nullable ContentCoding find(String name) {
        return BY_NAME.get(withoutAlias(name));
    }

    static boolean isBuiltIn(String name) {
        return BUILT_IN.contains(find(name));
    }

    /** RFC 9110 has these two older spellings. */
    static String withoutAlias(String name) {
        return name.equals("x-gzip") || name.equals("x-compress") ? name.substring("x-".length()) : name;
    }

    private static Map<String, ContentCoding> load() {
        Map<String, ContentCoding> builtIn = new LinkedHashMap<>();
        for (ContentCoding coding : BUILT_IN) {
            builtIn.put(coding.name(), coding);
        }
        Providers<ContentCoding> providers =
                Providers.load(() -> ServiceLoader.load(ContentCoding.class, ContentCoding.class.getClassLoader())
                        .iterator());
        for (Throwable failure : providers.failures) {
            warn("A ContentCoding cannot be loaded, so it is not used: " + Providers.describe(failure), failure);
        }
        Map<String, ContentCoding> provided = new TreeMap<>();
        for (ContentCoding coding : providers.loaded) {
            String name = checkedName(coding);
            if (name == null || !isAvailable(coding)) {
                continue;
            }
            ContentCoding earlier = builtIn.getOrDefault(name, provided.get(name));
            if (earlier == null) {
                provided.put(name, coding);
            } else {
                warnUnused(coding, Providers.nameOf(earlier) + " already decodes " + name, null);
            }
        }
        Map<String, ContentCoding> all = new LinkedHashMap<>(builtIn);
        all.putAll(provided);
        return all;
    }

    /** Null, after a warning, unless the name can stand in Accept-Encoding as one coding. */
    private static @Nullable String checkedName(ContentCoding coding) {
        String name;
        try {
            name = coding.name().toLowerCase(Locale.ROOT);
        } catch (RuntimeException | Error failure) {
            warnUnused(coding, "it gave no name: " + Providers.describe(failure), failure);
            return null;
        }
        if (!Pattern.matches("[a-z0-9][a-z0-9._+-]*", name) || name.equals("identity")) {
            warnUnused(coding, "\"" + name + "\" is not the name of a coding", null);
            return null;
        }
        return withoutAlias(name);
    }

    private static boolean isAvailable(ContentCoding coding) {
        try {
            return coding.available();
        } catch (RuntimeException | Error failure) {
            warnUnused(coding, "it cannot work here: " + Providers.describe(failure), failure);
            return false;
        }
    }

    private static void warnUnused(ContentCoding coding, String reason, @Nullable Throwable failure) {
        warn("The ContentCoding " + Providers.nameOf(coding) + " is not used, since " + reason, failure);
    }

    private static void warn(String message, @Nullable Throwable failure) {
        LoggerFactory.getLogger("dev.kyjvm").warn(message, failure);
    }
}
