package dev.kyjvm.internal.format.time;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The RateLimit header of the IETF draft. Draft 7 has one quota, as {@code limit=10, remaining=0, reset=5}. Later
 * drafts list any number, as {@code "burst";r=0;t=5, "daily";r=90}.
 */
final class RateLimitField {
    private RateLimitField() {}

    static List<Quota> parse(String field, Instant now) {
        List<Quota> quotas = new ArrayList<>();
        List<String> bareMembers = new ArrayList<>();
        for (String member : splitOutsideQuotes(field, ',')) {
            List<String> parts = splitOutsideQuotes(member, ';');
            bareMembers.add(parts.get(0));
            Map<String, String> parameters = byKey(parts.subList(1, parts.size()));
            if (parameters.containsKey("r")) {
                quotas.add(new Quota(parameters.get("r"), parameters.get("t"), now));
            }
        }
        Map<String, String> dictionary = byKey(bareMembers);
        if (dictionary.containsKey("remaining") || dictionary.containsKey("reset")) {
            quotas.add(new Quota(dictionary.get("remaining"), dictionary.get("reset"), now));
        }
        return quotas;
    }

    private static Map<String, String> byKey(List<String> pairs) {
        Map<String, String> values = new HashMap<>();
        for (String pair : pairs) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                values.put(pair.substring(0, equals).trim(), pair.substring(equals + 1));
            }
        }
        return values;
    }

    private static List<String> splitOutsideQuotes(String text, char separator) {
        List<String> parts = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quoted && c == '\\') {
                i++;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted && c == separator) {
                parts.add(text.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }
}
