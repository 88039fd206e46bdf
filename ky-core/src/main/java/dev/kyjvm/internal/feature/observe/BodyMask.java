package dev.kyjvm.internal.feature.observe;

import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.secret.SecretMembers;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks the values of named fields in JSON or a URL-encoded form. It takes malformed text too. */
public final class BodyMask {
    private static final Pattern FORM_FIELD = Pattern.compile("([^&=]*+)=[^&]*+");

    private final Set<String> names;

    /** The names are in lower case. */
    public BodyMask(Set<String> names) {
        this.names = names;
    }

    public String form(String text) {
        StringJoiner masked = new StringJoiner("&");
        for (String pair : text.split("&", -1)) {
            Matcher field = FORM_FIELD.matcher(pair);
            masked.add(
                    field.matches() && isMasked(FormEncoding.parsePair(pair).getKey())
                            ? field.group(1) + "=***"
                            : pair);
        }
        return masked.toString();
    }

    public String json(String text) {
        return new SecretMembers(this::isMasked).masked(text);
    }

    private boolean isMasked(String name) {
        return names.contains(name.toLowerCase(Locale.ROOT));
    }
}
