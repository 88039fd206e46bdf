package dev.kyjvm.internal.secret;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.CallState;
import dev.kyjvm.Options;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.CallInternals;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.format.url.PercentEncoding;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the secrets that a call has sent, in each spelling in which a server may echo them. */
public final class RequestSecrets {
    /** Any search parameter or user name may be a secret, but a shorter value, such as the 1 of {@code page=1}, hardly is. */
    private static final int SHORTEST_UNNAMED = 4;

    private final Set<String> secrets = new HashSet<>();

    /** Values that nothing marks as secret, and that may well be ordinary words. */
    private final Set<String> unnamed = new HashSet<>();

    private final Set<Body> seenBodies = Collections.newSetFromMap(new IdentityHashMap<>());
    private final SecretNames names;
    private boolean hasUnreadBody;

    public RequestSecrets(Options options) {
        names = new SecretNames(options);
        List<?> ofProxies = Backdoor.open(Proxies.class, options.proxies(), List.class);
        ofProxies.forEach(authorization -> addHeaderValue(authorization.toString()));
    }

    /** Those of the call's own request, of all that went out for it, and of its proxies. */
    public static RequestSecrets of(CallState call) {
        RequestSecrets secrets = new RequestSecrets(call.options()).add(call.request());
        CallInternals internals = CallInternals.of(call);
        if (internals != null) {
            internals.sentRequests().forEach(secrets::add);
        }
        return secrets;
    }

    public RequestSecrets add(Request request) {
        addUrl(request.url());
        for (Map.Entry<String, String> header : request.headers()) {
            if (request.headers().isSecret(header.getKey()) || names.contains(header.getKey())) {
                addHeaderValue(header.getValue());
            }
        }
        Body body = request.body();
        if (body != null) {
            String type = request.headers().get("Content-Type");
            addBody(body, type == null ? body.contentType() : type);
        }
        return this;
    }

    /** Adds the secret as it is, percent-decoded and percent-encoded. */
    public RequestSecrets add(String secret) {
        addSpellings(secret, secrets);
        return this;
    }

    /** False where JSON or a form was streamed, so that its members are not known. */
    public boolean isComplete() {
        return !hasUnreadBody;
    }

    /** The start of the text as one line, with {@code ***} for each secret. */
    public String maskedIn(String text) {
        return EchoMask.asOneLine(text, secrets, unnamed);
    }

    /** The text as it is, but for the secrets that are marked or named as such among its first characters. */
    public String namedMaskedIn(String text, int characters) {
        return EchoMask.inStartOf(text, characters, secrets);
    }

    private static void addSpellings(String secret, Set<String> spellings) {
        spellings.add(secret);
        spellings.add(new String(PercentEncoding.decode(secret), UTF_8));
        spellings.add(PercentEncoding.component(secret));
    }

    private void addUrl(Url url) {
        add(url.username());
        add(url.password());
        String query = url.query();
        for (String item : query == null ? new String[0] : query.split("&", -1)) {
            String value = item.substring(item.indexOf('=') + 1);
            Map.Entry<String, String> pair = FormEncoding.parsePair(item);
            // With nothing but "=" after it, the "name" may be a bare token with Base64 padding.
            if (value.replace("=", "").isEmpty()) {
                addUnlessShort(item);
            } else if (names.contains(pair.getKey()) || pair.getKey().equalsIgnoreCase("key")) {
                add(value);
            } else {
                addUnlessShort(value);
            }
        }
    }

    private void addUnlessShort(String encoded) {
        if (PercentEncoding.decode(encoded).length >= SHORTEST_UNNAMED) {
            addSpellings(encoded, unnamed);
        }
    }

    /** The value, what follows its scheme, and the value of each cookie or parameter in it. */
    private void addHeaderValue(String value) {
        add(value);
        String afterScheme = value.substring(value.indexOf(' ') + 1).trim();
        add(afterScheme);
        if (value.regionMatches(true, 0, "Basic ", 0, "Basic ".length())) {
            addBasic(afterScheme);
        }
        for (String pair : value.split(";", -1)) {
            addValueOfPair(pair);
            if (pair.indexOf(',') >= 0) {
                for (String parameter : pair.split(",", -1)) {
                    addValueOfPair(parameter);
                }
            }
        }
    }

    private void addValueOfPair(String pair) {
        String value = pair.substring(pair.indexOf('=') + 1).replace("\"", "").trim();
        // What is left of Base64 with padding is no value.
        if (!value.replace("=", "").isEmpty()) {
            add(value);
        }
    }

    private void addBasic(String encoded) {
        byte[] pair;
        try {
            pair = Base64.getDecoder().decode(encoded);
        } catch (IllegalArgumentException notBase64) {
            return;
        }
        for (String text : new String[] {new String(pair, UTF_8), new String(pair, ISO_8859_1)}) {
            int colon = text.indexOf(':');
            add(text.substring(colon + 1));
            // The user name can be the secret, as where an API key is sent without a password.
            String user = text.substring(0, Math.max(colon, 0));
            if (colon == text.length() - 1) {
                add(user);
            } else {
                addUnlessShort(user);
            }
        }
    }

    private void addBody(Body body, @Nullable String contentType) {
        // A JSON value is met again as the bytes that were sent.
        if (body instanceof Body.Json || !seenBodies.add(body)) {
            return;
        }
        if (body instanceof Body.Multipart multipart) {
            multipart.form().parts().forEach(this::addPart);
            return;
        }
        String type = contentType == null ? "" : contentType.toLowerCase(Locale.ROOT);
        boolean isForm = type.contains("x-www-form-urlencoded");
        boolean hasMembers = isForm || type.contains("json");
        if (!body.inMemory()) {
            hasUnreadBody |= hasMembers;
        } else if (hasMembers || type.isEmpty() || type.startsWith("text/")) {
            String text = TextDecoding.decodeForDisplay(body.bytes(), contentType);
            new SecretMembers(names::contains).values(text).forEach(this::add);
            if (isForm) {
                addForm(text);
            }
        }
    }

    private void addForm(String form) {
        for (Map.Entry<String, String> field : FormEncoding.parse(form)) {
            if (names.contains(field.getKey())) {
                add(field.getValue());
            } else {
                new SecretMembers(names::contains).values(field.getValue()).forEach(this::add);
            }
        }
    }

    private void addPart(FormData.Part part) {
        Body body = part.body();
        if (names.contains(part.name()) && body.inMemory() && !(body instanceof Body.Json)) {
            add(TextDecoding.decodeForDisplay(body.bytes(), part.contentType()));
        }
        addBody(body, part.contentType());
    }
}
