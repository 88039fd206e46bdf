package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import java.net.URI;
import java.util.function.Consumer;

/** An immutable, thread-safe HTTP client. Each verb gives a lazy {@link Call}. */
@CheckReturnValue
public final class Ky implements AutoCloseable {
    private final KyClient client;

    private Ky(KyClient client) {
        this.client = client;
    }

    public static Ky create() {
        return create(Ky::noOptions);
    }

    public static Ky create(Consumer<Options.Builder> options) {
        return new Ky(KyClient.create(layer(Options.builder(), options)));
    }

    /** The Java face of a client that Kotlin code may use too. */
    public static Ky of(KyClient client) {
        return new Ky(client);
    }

    public KyClient client() {
        return client;
    }

    /** A client with these options laid over this one's. It shares this one's engine and plugin state. */
    public Ky extend(Consumer<Options.Builder> options) {
        return new Ky(client.extend(layer(client.options().toBuilder(), options)));
    }

    public Call get(String url) {
        return get(url, Ky::noOptions);
    }

    public Call get(String url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url, options);
    }

    public Call get(URI url) {
        return get(url, Ky::noOptions);
    }

    public Call get(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url.toString(), options);
    }

    public Call get(Url url) {
        return get(url, Ky::noOptions);
    }

    public Call get(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "GET", url, options);
    }

    public Call post(String url) {
        return post(url, Ky::noOptions);
    }

    public Call post(String url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url, options);
    }

    public Call post(URI url) {
        return post(url, Ky::noOptions);
    }

    public Call post(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url.toString(), options);
    }

    public Call post(Url url) {
        return post(url, Ky::noOptions);
    }

    public Call post(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "POST", url, options);
    }

    public Call put(String url) {
        return put(url, Ky::noOptions);
    }

    public Call put(String url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url, options);
    }

    public Call put(URI url) {
        return put(url, Ky::noOptions);
    }

    public Call put(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url.toString(), options);
    }

    public Call put(Url url) {
        return put(url, Ky::noOptions);
    }

    public Call put(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "PUT", url, options);
    }

    public Call patch(String url) {
        return patch(url, Ky::noOptions);
    }

    public Call patch(String url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url, options);
    }

    public Call patch(URI url) {
        return patch(url, Ky::noOptions);
    }

    public Call patch(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url.toString(), options);
    }

    public Call patch(Url url) {
        return patch(url, Ky::noOptions);
    }

    public Call patch(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "PATCH", url, options);
    }

    public Call delete(String url) {
        return delete(url, Ky::noOptions);
    }

    public Call delete(String url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url, options);
    }

    public Call delete(URI url) {
        return delete(url, Ky::noOptions);
    }

    public Call delete(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url.toString(), options);
    }

    public Call delete(Url url) {
        return delete(url, Ky::noOptions);
    }

    public Call delete(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "DELETE", url, options);
    }

    public Call head(String url) {
        return head(url, Ky::noOptions);
    }

    public Call head(String url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url, options);
    }

    public Call head(URI url) {
        return head(url, Ky::noOptions);
    }

    public Call head(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url.toString(), options);
    }

    public Call head(Url url) {
        return head(url, Ky::noOptions);
    }

    public Call head(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "HEAD", url, options);
    }

    public Call options(String url) {
        return options(url, Ky::noOptions);
    }

    public Call options(String url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url, options);
    }

    public Call options(URI url) {
        return options(url, Ky::noOptions);
    }

    public Call options(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url.toString(), options);
    }

    public Call options(Url url) {
        return options(url, Ky::noOptions);
    }

    public Call options(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "OPTIONS", url, options);
    }

    public Call query(String url) {
        return query(url, Ky::noOptions);
    }

    public Call query(String url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url, options);
    }

    public Call query(URI url) {
        return query(url, Ky::noOptions);
    }

    public Call query(URI url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url.toString(), options);
    }

    public Call query(Url url) {
        return query(url, Ky::noOptions);
    }

    public Call query(Url url, Consumer<Options.Builder> options) {
        return new Call(client, "QUERY", url, options);
    }

    public Call request(String method, String url) {
        return request(method, url, Ky::noOptions);
    }

    public Call request(String method, String url, Consumer<Options.Builder> options) {
        return new Call(client, method, url, options);
    }

    public Call request(String method, URI url) {
        return request(method, url, Ky::noOptions);
    }

    public Call request(String method, URI url, Consumer<Options.Builder> options) {
        return new Call(client, method, url.toString(), options);
    }

    public Call request(String method, Url url) {
        return request(method, url, Ky::noOptions);
    }

    public Call request(String method, Url url, Consumer<Options.Builder> options) {
        return new Call(client, method, url, options);
    }

    public Call request(Request request) {
        return request(request, Ky::noOptions);
    }

    /** The request's headers and body lie over the client's, and under these options. */
    public Call request(Request request, Consumer<Options.Builder> options) {
        return new Call(client, request.method(), request, options);
    }

    /** Refuses further calls, also of its children, and closes the engine if this client made it. */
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
