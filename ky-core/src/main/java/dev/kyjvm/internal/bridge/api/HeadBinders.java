package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.Header;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.json.TypeRef;
import java.net.URI;
import java.util.Map;

/** The binders of the URL and the headers. */
final class HeadBinders {
    private HeadBinders() {}

    static Binder path(Argument argument, PathParam mark) {
        String name = argument.nameOr(mark.value());
        boolean keepsSlashes = mark.keepSlashes();
        argument.requireText(false, "pass a String, or give its class a toString");
        return (value, request) ->
                request.options.pathParam(name, value == null ? "" : ValueClasses.shown(value), keepsSlashes);
    }

    static Binder search(Argument argument, SearchParam mark, Dialect dialect) {
        DeclaredType type = argument.type;
        if (mark.value().isEmpty() && type.is(Map.class)) {
            return Binder.ofEntries(HeadBinders::search);
        }
        if (mark.value().isEmpty() && Values.isObject(type)) {
            TypeRef<?> written = dialect.writtenAs(type);
            return Binder.ifPresent((value, request) -> request.options.searchParamsFrom(value, written));
        }
        if (!type.is(Map.class)) {
            argument.requireText(
                    true,
                    "pass a String or a List, or to send an object's properties, leave out the name of its @SearchParam");
        }
        return search(argument.nameOr(mark.value()));
    }

    private static Binder search(String name) {
        return Binder.ifPresent((value, request) -> request.options.searchParam(name, ValueClasses.shown(value)));
    }

    static Binder header(Argument argument, Header mark) {
        boolean isSecret = mark.secret();
        if (mark.value().isEmpty() && argument.type.is(Map.class)) {
            return Binder.ofEntries(name -> header(name, isSecret));
        }
        if (mark.value().isEmpty() && argument.type.is(Headers.class)) {
            return Binder.ifPresent((value, request) -> request.setHeaders((Headers) value, isSecret));
        }
        argument.requireText(true, "for a Map of headers, leave out the name of its @Header");
        String name = argument.nameOr(mark.value());
        // This refuses a name that no header can have.
        var unused = Headers.empty().with(name, "");
        return header(name, isSecret);
    }

    private static Binder header(String name, boolean isSecret) {
        return (value, request) -> request.setHeader(name, Values.itemsOf(value), isSecret);
    }

    static Binder url(Argument argument) {
        Class<?> type = argument.type.raw;
        if (type != String.class && type != URI.class && type != Url.class) {
            throw argument.mistake("is a @FullUrl, and must be a String, a URI or a Url");
        }
        return (value, request) -> {
            if (value == null) {
                throw new IllegalArgumentException("A @FullUrl cannot be null");
            }
            // As text, an absolute URL would get the client's prefix.
            String text = value.toString();
            request.url = value instanceof Url ? value : UrlParser.hasScheme(text) ? Url.parse(text) : text;
        };
    }
}
