package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.bridge.PreparedWebSocket;
import dev.kyjvm.internal.jackson.choice.DefaultCodec;
import java.net.URI;
import java.util.function.Consumer;

/**
 * The HTTP client for Java. A verb such as {@link #get(String)} prepares a {@link Call}, and reading that call sends
 * it.
 *
 * <pre>{@code
 * Ky api = Ky.create(o -> o.baseUrl("https://api.example.com/"));
 * User user = api.get("users/7").blocking().json(User.class);
 * CompletableFuture<User> created = api.post("users", o -> o.json(new NewUser("Ada"))).json(User.class);
 * }</pre>
 *
 * <p>By default, an attempt times out after 10 s, redirects are followed, and a status outside 200-299 is an
 * {@link dev.kyjvm.HttpStatusException HttpStatusException}. A call with an idempotent method is retried twice after a
 * network error or a status such as 503. {@link Options.Builder} has the settings.
 *
 * <p>A client is immutable and thread-safe, so create one and share it. Its threads are daemons, so closing it is
 * optional.
 */
@CheckReturnValue
public final class Ky implements AutoCloseable {
    private final KyClient client;

    private Ky(KyClient client) {
        this.client = client;
    }

    /** Creates a client with the default options. It has no base URL, so its calls need absolute URLs. */
    public static Ky create() {
        return create(Ky::noOptions);
    }

    /**
     * Creates a client whose calls all start from these options. The function runs once, before this method returns.
     *
     * @throws IllegalArgumentException if an option has a bad value
     */
    public static Ky create(Consumer<Options.Builder> options) {
        return new Ky(KyClient.create(layer(Options.builder(), options)));
    }

    /** Wraps a client for use from Java, such as one that Kotlin code has made. Closing either closes both. */
    public static Ky of(KyClient client) {
        return new Ky(client);
    }

    /** The client that this one wraps, for use with the Kotlin DSL. Closing either closes both. */
    public KyClient client() {
        return client;
    }

    /**
     * Creates a child client with these options on top of this client's, which do not change. Headers replace by name,
     * search parameters and hooks add up, and retry settings merge field by field. The child shares this client's
     * engine and the state of its plugins, so it is cheap to make.
     *
     * <pre>{@code
     * Ky patient = api.extend(o -> o.timeout(Duration.ofMinutes(1)).header("X-Team", "reports"));
     * }</pre>
     */
    public Ky extend(Consumer<Options.Builder> options) {
        return new Ky(client.extend(layer(client.options().toBuilder(), options)));
    }

    /**
     * Implements an interface whose methods have the annotations of {@link dev.kyjvm.api}. Each method makes an ordinary
     * call of this client. The result is thread-safe, so create it once and share it.
     *
     * <pre>{@code
     * interface Users {
     *     @Get("users/{id}") CompletableFuture<User> find(@PathParam("id") long id);
     * }
     * Users users = api.api(Users.class);
     * }</pre>
     *
     * @throws IllegalArgumentException if the interface has mistakes. The message names each method and its remedy.
     */
    public <T> T api(Class<T> type) {
        return JavaDialect.INTERFACES.create(type, client);
    }

    /**
     * Prepares a GET request. Nothing is sent until the call is read.
     *
     * <p>The URL is joined to the {@code prefix} option and then resolved against {@code baseUrl}, where those are set.
     * Against {@code https://x/api/}, the URL {@code users} keeps {@code /api}, and {@code /users} does not.
     */
    public Call get(String url) {
        return get(url, Ky::noOptions);
    }

    /**
     * Like {@link #get(String)}, with options for this call on top of the client's. The function runs once, before this
     * method returns.
     *
     * <pre>{@code
     * Call repos = api.get("users/:id/repos", o -> o.pathParam("id", 7).searchParam("sort", "name"));
     * }</pre>
     */
    public Call get(String url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url, options);
    }

    /** Like {@link #get(String)}, with the text of the URI, which may be relative. */
    public Call get(URI url) {
        return get(url, Ky::noOptions);
    }

    /** Like {@link #get(URI)}, with options for this call. */
    public Call get(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url.toString(), options);
    }

    /** Like {@link #get(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call get(Url url) {
        return get(url, Ky::noOptions);
    }

    /** Like {@link #get(Url)}, with options for this call. */
    public Call get(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url, options);
    }

    /** Prepares a POST request, with its URL resolved as in {@link #get(String)}. By default a POST is not retried. */
    public Call post(String url) {
        return post(url, Ky::noOptions);
    }

    /**
     * Like {@link #post(String)}, with options for this call, such as its body.
     *
     * <pre>{@code
     * Response created = api.post("users", o -> o.json(new NewUser("Ada"))).blocking().send();
     * }</pre>
     */
    public Call post(String url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url, options);
    }

    /** Like {@link #post(String)}, with the text of the URI, which may be relative. */
    public Call post(URI url) {
        return post(url, Ky::noOptions);
    }

    /** Like {@link #post(URI)}, with options for this call. */
    public Call post(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url.toString(), options);
    }

    /** Like {@link #post(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call post(Url url) {
        return post(url, Ky::noOptions);
    }

    /** Like {@link #post(Url)}, with options for this call. */
    public Call post(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url, options);
    }

    /**
     * Prepares a PUT request, with its URL resolved as in {@link #get(String)}. By default a PUT is retried, since it
     * is idempotent.
     */
    public Call put(String url) {
        return put(url, Ky::noOptions);
    }

    /** Like {@link #put(String)}, with options for this call, such as its body. */
    public Call put(String url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url, options);
    }

    /** Like {@link #put(String)}, with the text of the URI, which may be relative. */
    public Call put(URI url) {
        return put(url, Ky::noOptions);
    }

    /** Like {@link #put(URI)}, with options for this call. */
    public Call put(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url.toString(), options);
    }

    /** Like {@link #put(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call put(Url url) {
        return put(url, Ky::noOptions);
    }

    /** Like {@link #put(Url)}, with options for this call. */
    public Call put(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url, options);
    }

    /**
     * Prepares a PATCH request, with its URL resolved as in {@link #get(String)}. By default a PATCH is not retried.
     */
    public Call patch(String url) {
        return patch(url, Ky::noOptions);
    }

    /** Like {@link #patch(String)}, with options for this call, such as its body. */
    public Call patch(String url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url, options);
    }

    /** Like {@link #patch(String)}, with the text of the URI, which may be relative. */
    public Call patch(URI url) {
        return patch(url, Ky::noOptions);
    }

    /** Like {@link #patch(URI)}, with options for this call. */
    public Call patch(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url.toString(), options);
    }

    /** Like {@link #patch(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call patch(Url url) {
        return patch(url, Ky::noOptions);
    }

    /** Like {@link #patch(Url)}, with options for this call. */
    public Call patch(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url, options);
    }

    /**
     * Prepares a DELETE request, with its URL resolved as in {@link #get(String)}. By default a DELETE is retried,
     * since it is idempotent.
     */
    public Call delete(String url) {
        return delete(url, Ky::noOptions);
    }

    /** Like {@link #delete(String)}, with options for this call. */
    public Call delete(String url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url, options);
    }

    /** Like {@link #delete(String)}, with the text of the URI, which may be relative. */
    public Call delete(URI url) {
        return delete(url, Ky::noOptions);
    }

    /** Like {@link #delete(URI)}, with options for this call. */
    public Call delete(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url.toString(), options);
    }

    /** Like {@link #delete(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call delete(Url url) {
        return delete(url, Ky::noOptions);
    }

    /** Like {@link #delete(Url)}, with options for this call. */
    public Call delete(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url, options);
    }

    /**
     * Prepares a HEAD request, with its URL resolved as in {@link #get(String)}. Its response has no body, so read it
     * with {@link Call#send}.
     */
    public Call head(String url) {
        return head(url, Ky::noOptions);
    }

    /** Like {@link #head(String)}, with options for this call. */
    public Call head(String url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url, options);
    }

    /** Like {@link #head(String)}, with the text of the URI, which may be relative. */
    public Call head(URI url) {
        return head(url, Ky::noOptions);
    }

    /** Like {@link #head(URI)}, with options for this call. */
    public Call head(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url.toString(), options);
    }

    /** Like {@link #head(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call head(Url url) {
        return head(url, Ky::noOptions);
    }

    /** Like {@link #head(Url)}, with options for this call. */
    public Call head(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url, options);
    }

    /** Prepares an OPTIONS request, with its URL resolved as in {@link #get(String)}. */
    public Call options(String url) {
        return options(url, Ky::noOptions);
    }

    /** Like {@link #options(String)}, with options for this call. */
    public Call options(String url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url, options);
    }

    /** Like {@link #options(String)}, with the text of the URI, which may be relative. */
    public Call options(URI url) {
        return options(url, Ky::noOptions);
    }

    /** Like {@link #options(URI)}, with options for this call. */
    public Call options(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url.toString(), options);
    }

    /** Like {@link #options(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call options(Url url) {
        return options(url, Ky::noOptions);
    }

    /** Like {@link #options(Url)}, with options for this call. */
    public Call options(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url, options);
    }

    /**
     * Prepares a QUERY request, with its URL resolved as in {@link #get(String)}. That method is safe like a GET, and
     * is retried like one, but has a body.
     */
    public Call query(String url) {
        return query(url, Ky::noOptions);
    }

    /** Like {@link #query(String)}, with options for this call, such as its body. */
    public Call query(String url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url, options);
    }

    /** Like {@link #query(String)}, with the text of the URI, which may be relative. */
    public Call query(URI url) {
        return query(url, Ky::noOptions);
    }

    /** Like {@link #query(URI)}, with options for this call. */
    public Call query(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url.toString(), options);
    }

    /** Like {@link #query(String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it. */
    public Call query(Url url) {
        return query(url, Ky::noOptions);
    }

    /** Like {@link #query(Url)}, with options for this call. */
    public Call query(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url, options);
    }

    /**
     * Prepares a request with any method, such as {@code PROPFIND}. A standard method is put in upper case, and any
     * other is sent as it is written. The URL is resolved as in {@link #get(String)}.
     */
    public Call request(String method, String url) {
        return request(method, url, Ky::noOptions);
    }

    /** Like {@link #request(String, String)}, with options for this call. */
    public Call request(String method, String url, Consumer<Options.Builder> options) {
        return new Call(client, method, url, options);
    }

    /** Like {@link #request(String, String)}, with the text of the URI, which may be relative. */
    public Call request(String method, URI url) {
        return request(method, url, Ky::noOptions);
    }

    /** Like {@link #request(String, URI)}, with options for this call. */
    public Call request(String method, URI url, Consumer<Options.Builder> options) {
        return new Call(client, method, url.toString(), options);
    }

    /**
     * Like {@link #request(String, String)}, for an absolute URL. {@code prefix} and {@code baseUrl} do not change it.
     */
    public Call request(String method, Url url) {
        return request(method, url, Ky::noOptions);
    }

    /** Like {@link #request(String, Url)}, with options for this call. */
    public Call request(String method, Url url, Consumer<Options.Builder> options) {
        return new Call(client, method, url, options);
    }

    /** Prepares a call of a ready-made request. The request's headers and body override the client's. */
    public Call request(Request request) {
        return request(request, Ky::noOptions);
    }

    /** Like {@link #request(Request)}, with options for this call. They override the request's headers and body. */
    public Call request(Request request, Consumer<Options.Builder> options) {
        return new Call(client, request.method(), request, options);
    }

    /**
     * Prepares a WebSocket. The URL starts with {@code ws://} or {@code wss://}, or is resolved as in {@link
     * #get(String)}. The handshake has this client's headers, auth, cookies, TLS and proxy.
     */
    public WebSocketCall webSocket(String url) {
        return webSocket(url, Ky::noOptions);
    }

    /** Like {@link #webSocket(String)}, with options such as {@code subprotocols}. */
    public WebSocketCall webSocket(String url, Consumer<Options.Builder> options) {
        Dependencies.requireCoroutines();
        Options layered = layer(client.options().toBuilder(), options);
        return new WebSocketCall(new PreparedWebSocket(client, url, layered, DefaultCodec.INSTANCE), null);
    }

    /**
     * Closes this client and those that extend it, so that further calls fail with an {@code IllegalStateException}.
     * The engine is closed if this client made it. An engine that you supplied stays open.
     */
    @Override
    public void close() {
        client.close();
    }

    private static void noOptions(Options.Builder unchanged) {}

    static Options layer(Options.Builder builder, Consumer<Options.Builder> options) {
        options.accept(builder);
        return builder.build();
    }
}
