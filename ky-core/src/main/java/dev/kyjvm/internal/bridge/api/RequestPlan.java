package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import dev.kyjvm.Pagination;
import dev.kyjvm.api.BodyAs;
import dev.kyjvm.api.Field;
import dev.kyjvm.api.FullUrl;
import dev.kyjvm.api.Header;
import dev.kyjvm.api.Part;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.media.Formats;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.options.Hooks;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.internal.request.PathTemplate;
import dev.kyjvm.json.TypeRef;
import java.io.File;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import kotlin.jvm.functions.Function1;
import org.jspecify.annotations.Nullable;

/** How a method's annotations and arguments make its request. */
final class RequestPlan {
    final RequestLine line;

    private final Dialect dialect;
    private final Headers fixedHeaders;
    private final List<Argument> parameters;
    private final List<Binder> binders = new ArrayList<>();
    private final Set<String> pathParams = new LinkedHashSet<>();
    private final List<Consumer<Options>> clientChecks = new ArrayList<>();
    private @Nullable String template;
    private @Nullable Content content;
    private @Nullable BiConsumer<Object, Options.Builder> optionsEditor;

    private enum Content {
        WHOLE,
        FIELDS,
        PARTS
    }

    RequestPlan(Method method, Ancestry ancestry, List<Argument> arguments, Dialect dialect) {
        this.dialect = dialect;
        parameters = arguments;
        line = RequestLine.of(method, ancestry);
        template = line.template();
        for (Argument argument : arguments) {
            if (optionsEditor != null) {
                throw argument.mistake("follows the function that edits the options: put that one last");
            }
            binders.add(argument.mark == null ? binderByType(argument) : binderByMark(argument, argument.mark));
        }
        Headers fixed = FixedHeaderLines.of(method, ancestry);
        // An interface may fix the type of its JSON bodies, and have a form too.
        boolean mislabelsForm = content == Content.FIELDS
                && !String.valueOf(fixed.get("Content-Type")).contains("urlencoded");
        fixedHeaders = mislabelsForm ? fixed.without("Content-Type") : fixed;
        if (content != null && (line.verb.equals("GET") || line.verb.equals("HEAD"))) {
            throw new IllegalArgumentException("a " + line.verb + " cannot have a body: use @Post, or @SearchParam");
        }
    }

    /** Whether each call can change the options, so that the client's say too little about it. */
    boolean takesOptions() {
        return optionsEditor != null;
    }

    void checkAgainst(Options client) {
        clientChecks.forEach(check -> check.accept(client));
        if (template == null) {
            return;
        }
        Set<String> placeholders = PathTemplate.namesIn(template);
        Set<String> fillable = new HashSet<>(placeholders);
        fillable.addAll(PathTemplate.namesIn(client.prefix() == null ? "" : client.prefix()));
        fillable.addAll(PathTemplate.namesIn(
                client.baseUrl() == null ? "" : client.baseUrl().path()));
        for (String name : pathParams) {
            if (!fillable.contains(name)) {
                throw new IllegalArgumentException(
                        "the path " + template + " has no {" + name + "}: add it, or use @SearchParam");
            }
        }
        if (takesOptions() || client.get(Hooks.KEY).has(HookKind.INIT)) {
            return;
        }
        for (String name : placeholders) {
            if (!pathParams.contains(name)
                    && !client.get(RequestSettings.PATH_PARAMS).containsKey(name)) {
                throw new IllegalArgumentException(
                        "nothing fills " + name + " in the path: add a parameter with @PathParam(\"" + name + "\")");
            }
        }
        if (client.baseUrl() == null && !UrlParser.hasScheme(client.prefix() == null ? line.path : client.prefix())) {
            throw new IllegalArgumentException("its path is relative: give the client a baseUrl");
        }
    }

    /** The request without the options that the caller's own function sets. */
    RequestDraft bind(Options client, @Nullable Object[] arguments) {
        RequestDraft request = new RequestDraft(client.toBuilder(), line.path);
        if (template != null) {
            request.options.pathTemplate(template);
        }
        request.setHeaders(fixedHeaders, false);
        for (int i = 0; i < binders.size(); i++) {
            binders.get(i).bind(parameters.get(i).valueIn(arguments), request);
        }
        if (content == Content.FIELDS) {
            request.options.body(Body.form(request.fields));
        } else if (content == Content.PARTS) {
            request.options.body(Body.multipart(FormData.of(request.parts)));
        }
        return request;
    }

    void applyCallersOptions(Options.Builder options, @Nullable Object[] arguments) {
        Object function = optionsEditor == null ? null : Values.content(arguments[binders.size() - 1]);
        if (optionsEditor != null && function != null) {
            optionsEditor.accept(function, options);
        }
    }

    private Binder binderByMark(Argument argument, Annotation mark) {
        if (mark instanceof PathParam path) {
            if (!pathParams.add(argument.nameOr(path.value()))) {
                throw argument.mistake("fills the same placeholder as another: rename one");
            }
            return HeadBinders.path(argument, path);
        }
        if (mark instanceof SearchParam search) {
            return HeadBinders.search(argument, search, dialect);
        }
        if (mark instanceof Header header) {
            return HeadBinders.header(argument, header);
        }
        if (mark instanceof Field field) {
            setContent(argument, Content.FIELDS);
            return FormBinders.field(argument, field);
        }
        if (mark instanceof Part part) {
            setContent(argument, Content.PARTS);
            return FormBinders.part(argument, part, dialect);
        }
        if (mark instanceof FullUrl) {
            return url(argument);
        }
        setContent(argument, Content.WHOLE);
        if (isContent(argument.type)) {
            throw argument.mistake("is sent as it is: make it a Body, without an annotation");
        }
        return mark instanceof BodyAs format ? bodyAs(argument, format.value()) : json(argument);
    }

    @SuppressWarnings("unchecked") // The declared type says what the function takes.
    private Binder binderByType(Argument argument) {
        DeclaredType type = argument.type;
        if (type.is(Body.class) || type.is(FormData.class)) {
            setContent(argument, Content.WHOLE);
            return Binder.ifPresent((value, request) ->
                    request.options.body(value instanceof FormData form ? Body.multipart(form) : (Body) value));
        }
        if (type.is(Url.class) || type.is(URI.class)) {
            return url(argument);
        }
        if (type.raw == Consumer.class && type.argument(0).raw == Options.Builder.class) {
            optionsEditor = (function, options) -> ((Consumer<Options.Builder>) function).accept(options);
        } else {
            optionsEditor = dialect.ownOptionsEditor(type);
        }
        if (optionsEditor == null && !type.is(Pagination.class)) {
            throw argument.mistake(
                    type.raw == Function1.class
                            ? "is a function: only OptionsScope.() -> Unit is known, and only to Kotlin's api<T>()"
                            : "needs one of @PathParam, @SearchParam, @Header, @JsonBody, @BodyAs, @Field, @Part and"
                                    + " @FullUrl from dev.kyjvm.api");
        }
        return (value, request) -> {};
    }

    private Binder url(Argument argument) {
        if (template == null || !line.ownPath.isEmpty()) {
            throw argument.mistake("gives the whole URL, so the method can have no path and no other URL");
        }
        template = null;
        return HeadBinders.url(argument);
    }

    private Binder json(Argument argument) {
        TypeRef<?> type = dialect.writtenAs(argument.type);
        clientChecks.add(client -> {
            if (!takesOptions()) {
                dialect.checkWritable(client.codec() == null ? dialect.codec() : client.codec(), type);
            }
        });
        return Binder.ifPresent((value, request) -> request.options.json(value, type));
    }

    private Binder bodyAs(Argument argument, String mediaType) {
        TypeRef<?> declared = dialect.typeRef(argument.type);
        TypeRef<?> written = dialect.writtenAs(argument.type);
        clientChecks.add(client -> {
            var unused = client.get(Formats.KEY).writerOf(declared, mediaType);
        });
        return Binder.ifPresent((value, request) -> request.options.bodyAs(
                value, written.type() == Object.class ? TypeRef.of(value.getClass()) : written, mediaType));
    }

    private void setContent(Argument argument, Content kind) {
        if (content == Content.WHOLE || (content != null && content != kind)) {
            throw argument.mistake("would be a second body: use one body, or only @Field, or only @Part");
        }
        content = kind;
    }

    private static boolean isContent(DeclaredType type) {
        return type.is(Body.class)
                || type.is(FormData.class)
                || type.is(InputStream.class)
                || type.is(Path.class)
                || type.is(File.class);
    }
}
