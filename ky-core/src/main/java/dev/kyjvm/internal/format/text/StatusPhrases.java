package dev.kyjvm.internal.format.text;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** The usual texts after a status. */
public final class StatusPhrases {
    private static final Set<String> STANDARD = new HashSet<>(Arrays.asList(
            "ok",
            "moved permanently",
            "found",
            "see other",
            "not modified",
            "temporary redirect",
            "permanent redirect",
            "bad request",
            "unauthorized",
            "payment required",
            "forbidden",
            "not found",
            "method not allowed",
            "not acceptable",
            "proxy authentication required",
            "request timeout",
            "conflict",
            "gone",
            "length required",
            "precondition failed",
            "content too large",
            "payload too large",
            "request entity too large",
            "unsupported media type",
            "range not satisfiable",
            "unprocessable content",
            "unprocessable entity",
            "upgrade required",
            "too many requests",
            "internal server error",
            "not implemented",
            "bad gateway",
            "service unavailable",
            "gateway timeout"));

    private StatusPhrases() {}

    /** Such a text echoes nothing, even where it shares a word with the request. */
    public static boolean isStandard(String statusText) {
        return STANDARD.contains(statusText.toLowerCase(Locale.ROOT));
    }
}
