package dev.kyjvm.internal.feature.cookie;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.IDN;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/** The Public Suffix List, which is read when a cookie first names a domain. */
final class PublicSuffixes {
    private static final Set<String> RULES = load();

    private PublicSuffixes() {}

    /**
     * Whether the domain, the host or a name between them is a public suffix, so that the domain spans several sites.
     */
    static boolean spansSites(String domain, String host) {
        for (String name = host; !name.equals(domain); name = name.substring(name.indexOf('.') + 1)) {
            if (isSuffix(name)) {
                return true;
            }
        }
        return isSuffix(domain);
    }

    private static boolean isSuffix(String domain) {
        int dot = domain.indexOf('.');
        return !RULES.contains("!" + domain)
                && (dot < 0 || RULES.contains(domain) || RULES.contains("*" + domain.substring(dot)));
    }

    private static Set<String> load() {
        InputStream list = Objects.requireNonNull(
                PublicSuffixes.class.getResourceAsStream("/dev/kyjvm/internal/feature/cookie/public_suffix_list.dat"),
                "The jar lacks public_suffix_list.dat");
        Set<String> rules = new HashSet<>();
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(list, StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!line.isEmpty() && !line.startsWith("//")) {
                    rules.add(IDN.toASCII(line.trim(), IDN.ALLOW_UNASSIGNED));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rules;
    }
}
