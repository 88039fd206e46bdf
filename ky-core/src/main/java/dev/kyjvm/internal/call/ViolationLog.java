package dev.kyjvm.internal.call;

import dev.kyjvm.CallState;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Violation;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** Logs the violations that TypeCheck.REPORT lets pass, once for each path template and path. */
public final class ViolationLog {
    /** The keys of a map make paths without end. */
    private static final int MOST_LINES = 1000;

    private static final Pattern INDEX = Pattern.compile("\\[\\d+\\]");

    private final Set<List<String>> logged = new HashSet<>();

    public void add(List<Violation> violations, TypeRef<?> type, CallState call) {
        // A URL without a template may hold ids, so the type stands in for it.
        String template = call.pathTemplate();
        String endpoint = template == null ? type.toString() : template;
        for (Violation violation : violations) {
            String path = INDEX.matcher(violation.path()).replaceAll("[*]");
            int line = claimLine(Arrays.asList(endpoint, path));
            if (line > 0) {
                String last = line == MOST_LINES ? "; this client logs no more violations" : "";
                LoggerFactory.getLogger("dev.kyjvm")
                        .warn(call.request() + (template == null ? "" : " (" + template + ")")
                                + ": the reply does not fit " + type + ": " + violation + last);
            }
        }
    }

    /** The number of the new line, or 0 where there is to be none. */
    private synchronized int claimLine(List<String> key) {
        return logged.size() < MOST_LINES && logged.add(key) ? logged.size() : 0;
    }
}
