package dev.kyjvm.internal.format.json;

import dev.kyjvm.CallState;
import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import dev.kyjvm.http.CacheStatus;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.text.BodyText;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.text.PlainText;
import dev.kyjvm.internal.format.text.StatusPhrases;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.format.text.UnreadableTextException;
import dev.kyjvm.internal.options.Hooks;
import dev.kyjvm.internal.secret.RequestSecrets;
import dev.kyjvm.json.JsonDocument;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server says of an error, made fit for a message. A reason is empty where there is none to show. */
public final class ServerReason {
    private static final int LONGEST = 200;

    /** A larger body is read as UTF-8, which takes no copy. */
    private static final int LARGEST_TRANSCODED = 64 * 1024;

    private ServerReason() {}

    /** The reason in an error response's JSON. */
    public static String inBody(Response response, CallState call) {
        String contentType = response.headers().get("Content-Type");
        if (!call.options().showServerReason()
                || !BodyText.isReadable(response)
                || isHtml(contentType)
                || answersUnknownSecrets(response, call.options())) {
            return "";
        }
        List<String> texts = ErrorMembers.of(asUtf8(BodyText.readableBytes(response), contentType));
        if (texts.size() > 1 && texts.get(0).equalsIgnoreCase(response.statusText())) {
            texts.remove(0);
        }
        return of(String.join(": ", texts), response, call);
    }

    /** The reason in an error item of a stream, which can also be plain text. */
    public static String inItem(String data, Response response, CallState call) {
        String members = String.join(": ", ErrorMembers.of(data.getBytes(StandardCharsets.UTF_8)));
        return of(members.isEmpty() ? plainText(data) : members, response, call);
    }

    /** The server's own words, such as those in a WebSocket's close. */
    public static String of(String words, @Nullable Response response, CallState call) {
        if (words.isEmpty() || !call.options().showServerReason()) {
            return "";
        }
        RequestSecrets secrets = secretsOf(response, call);
        return secrets.isComplete() ? masked(words, secrets) : "";
    }

    /** The text after the status, which a server can fill with anything. */
    public static String statusText(Response response, CallState call) {
        String text = response.statusText();
        return text.isEmpty() || StatusPhrases.isStandard(text) ? text : masked(text, secretsOf(response, call));
    }

    /** The reason, cut short, without the request's secrets and without those given. */
    public static String masked(String reason, Request request, List<String> moreSecrets) {
        RequestSecrets secrets = new RequestSecrets(Options.builder().build()).add(request);
        moreSecrets.forEach(secrets::add);
        return masked(reason, secrets);
    }

    private static String masked(String reason, RequestSecrets secrets) {
        return PlainText.shortened(secrets.maskedIn(reason), LONGEST);
    }

    private static RequestSecrets secretsOf(@Nullable Response response, CallState call) {
        RequestSecrets secrets = RequestSecrets.of(call);
        return response == null ? secrets : secrets.add(response.request());
    }

    /** A stored reply was the answer to an earlier request, and nobody remembers what its hops have added. */
    private static boolean answersUnknownSecrets(Response response, Options options) {
        boolean isStored = response.cacheStatus() != CacheStatus.NONE && response.cacheStatus() != CacheStatus.MISS;
        return isStored && (options.cookies() != null || options.get(Hooks.KEY).has(HookKind.INTERCEPT_HOP));
    }

    private static boolean isHtml(@Nullable String contentType) {
        MediaType type = MediaType.parse(contentType);
        return type != null && type.essence().contains("html");
    }

    private static byte[] asUtf8(byte[] body, @Nullable String contentType) {
        try {
            return body.length > LARGEST_TRANSCODED ? body : TextDecoding.jsonAsUtf8(body, contentType);
        } catch (CharacterCodingException | UnreadableTextException undecodable) {
            return body;
        }
    }

    private static String plainText(String data) {
        // JSON without a reason is data, which may hold a token, and so is broken JSON.
        if (data.contains("{")) {
            return data.trim().startsWith("\"") ? jsonString(data, "") : "";
        }
        return jsonString(data, data);
    }

    private static String jsonString(String data, String ifNoJson) {
        try {
            return JsonDocument.of(data).value() instanceof String text ? text : "";
        } catch (UncheckedIOException notJson) {
            return ifNoJson;
        }
    }
}
