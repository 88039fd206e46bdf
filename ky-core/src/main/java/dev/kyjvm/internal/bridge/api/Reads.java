package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.KyResult;
import dev.kyjvm.Options;
import dev.kyjvm.Pagination;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.api.ArrayItems;
import dev.kyjvm.api.EmptyOn;
import dev.kyjvm.api.Paged;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.internal.bridge.PreparedCall;
import dev.kyjvm.internal.bridge.PreparedStream;
import dev.kyjvm.internal.format.media.Formats;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.File;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.regex.Pattern;
import kotlin.Unit;
import kotlinx.coroutines.flow.Flow;
import org.jspecify.annotations.Nullable;

/** Chooses how a method's reply is read and returned, by its return type. */
public final class Reads {
    /** The wrappers of other libraries, which a codec would try to bind as if they were data. */
    private static final Pattern FOREIGN_WRAPPER = Pattern.compile("(reactor|io\\.reactivex|rx|retrofit2|feign|okhttp3"
            + "|org\\.reactivestreams|org\\.springframework\\.http|kotlinx\\.coroutines|java\\.util\\.stream)\\..*"
            + "|java\\.util\\.concurrent\\.Flow.*|kotlin\\.sequences\\.Sequence");

    private static final Pattern JAVAS_OWN = Pattern.compile("dev\\.kyjvm\\.interop\\.(Call|BlockingCall|Items)");

    /** The statuses of EmptyOn, on which the call must not throw. */
    final Set<Integer> emptyStatuses = new HashSet<>();

    private final Method method;
    private final String verb;
    private final Dialect dialect;
    private final @Nullable Argument pagination;

    /** What the codec must be able to read, unless a format can. */
    private final List<TypeRef<?>> valueTypes = new ArrayList<>();

    private boolean isStream;
    private boolean canBeEmpty;

    Reads(Method method, String verb, List<Argument> arguments, Dialect dialect) {
        this.method = method;
        this.verb = verb;
        this.dialect = dialect;
        pagination = arguments.stream()
                .filter(argument -> argument.mark == null && argument.type.is(Pagination.class))
                .findFirst()
                .orElse(null);
        EmptyOn empty = method.getAnnotation(EmptyOn.class);
        Arrays.stream(empty == null ? new int[0] : empty.value()).forEach(emptyStatuses::add);
    }

    /** What the method does with its call. For a suspend function, the type is that of the value which it gives. */
    Reading<?> style(DeclaredType type) {
        if (!type.isKnown()) {
            throw new IllegalArgumentException("its return type has a type variable: name the type, or create an"
                    + " interface that extends this one and names it");
        }
        if (dialect.returnsValueClass(method)) {
            throw new IllegalArgumentException(
                    "it cannot return a value class: return the type inside it, or a KyResult in place of a Result");
        }
        Reading<?> style = SuspendFunctions.isOne(method) ? suspending(type) : plain(type);
        if (!isStream && readsPages()) {
            throw new IllegalArgumentException("it reads pages, so it must return Items or a Flow");
        }
        if (!isStream && method.isAnnotationPresent(ArrayItems.class)) {
            throw new IllegalArgumentException("with @ArrayItems it must return Items or a Flow");
        }
        if (!canBeEmpty && !emptyStatuses.isEmpty()) {
            throw new IllegalArgumentException("with @EmptyOn it must give an Optional or a nullable type");
        }
        return style;
    }

    void checkAgainst(Options client) {
        JsonCodec codec = client.codec() == null ? dialect.codec() : client.codec();
        for (TypeRef<?> type : valueTypes) {
            if (isStream || client.get(Formats.KEY).supporting(type).isEmpty()) {
                codec.checkReadable(type);
            }
        }
    }

    /** The stream of a method that returns items of this type. */
    public Reading<PreparedStream<?>> stream(DeclaredType item) {
        isStream = true;
        Argument given = pagination;
        ArrayItems array = method.getAnnotation(ArrayItems.class);
        if (array != null) {
            return arrayItems(item, Arrays.asList(array.value()));
        }
        if (given != null) {
            return (draft, arguments) -> draft.pages(paginationIn(arguments[given.index]));
        }
        if (method.isAnnotationPresent(Paged.class)) {
            Pagination<?, ?> byLinks = byLinks(valueType(item.inList()));
            return (draft, arguments) -> draft.pages(byLinks);
        }
        if (item.raw == ServerEvent.class) {
            TypeRef<?> data = valueType(item.argument(0));
            return (draft, arguments) -> draft.events(data);
        }
        if (item.raw == String.class) {
            return (draft, arguments) -> draft.lines();
        }
        if (item.raw == byte[].class) {
            return (draft, arguments) -> draft.chunks();
        }
        TypeRef<?> line = valueType(item);
        return (draft, arguments) -> draft.jsonLines(line);
    }

    private Reading<PreparedStream<?>> arrayItems(DeclaredType item, List<String> path) {
        if (readsPages()) {
            throw new IllegalArgumentException("it cannot both read pages and stream one array: remove @ArrayItems");
        }
        if (item.raw == ServerEvent.class) {
            throw new IllegalArgumentException("events are not the items of an array: remove @ArrayItems");
        }
        TypeRef<?> type = valueType(item);
        return (draft, arguments) -> draft.jsonArray(type, path);
    }

    private boolean readsPages() {
        return pagination != null || method.isAnnotationPresent(Paged.class);
    }

    private Reading<?> suspending(DeclaredType type) {
        if (type.raw == Flow.class) {
            throw new IllegalArgumentException("a function that returns a Flow does not suspend: remove suspend");
        }
        Function<CallDraft, PreparedCall<?>> call = whole(type);
        return (draft, arguments) -> SuspendFunctions.await(call.apply(draft), arguments);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The future is what the method returns.
    private Reading<?> plain(DeclaredType type) {
        Reading<?> own = dialect.ownStyle(type, this);
        if (own != null) {
            return own;
        }
        if (type.raw == Flow.class) {
            Reading<PreparedStream<?>> stream = stream(type.argument(0));
            return (draft, arguments) -> stream.of(draft, arguments).asFlow();
        }
        if (isFuture(type)) {
            Function<CallDraft, PreparedCall<?>> call = whole(type.argument(0));
            return (draft, arguments) -> call.apply(draft).start();
        }
        Function<CallDraft, PreparedCall<?>> call = whole(type);
        return (draft, arguments) -> call.apply(draft).block();
    }

    private Function<CallDraft, PreparedCall<?>> whole(DeclaredType type) {
        if (type.raw == KyResult.class) {
            TypeRef<?> value = valueType(type.argument(0));
            TypeRef<?> error = dialect.typeRef(type.argument(1));
            return draft -> draft.result(value, error);
        }
        if (type.raw == Optional.class) {
            canBeEmpty = true;
            TypeRef<?> value = valueType(type.argument(0).orNull());
            return draft -> draft.optional(value, emptyStatuses);
        }
        canBeEmpty = type.nullable || type.raw == Void.class;
        TypeRef<?> value = valueType(type);
        return emptyStatuses.isEmpty() ? draft -> draft.value(value) : draft -> draft.valueOrNull(value, emptyStatuses);
    }

    private TypeRef<?> valueType(DeclaredType type) {
        refuseWrapper(type);
        if (type.raw == Void.class || type.raw == Unit.class) {
            return TypeRef.of(type.raw);
        }
        TypeRef<?> value = dialect.typeRef(type);
        boolean hasBody = type.raw != Response.class;
        if (hasBody && verb.equals("HEAD")) {
            throw new IllegalArgumentException("the reply to a HEAD has no body: return a Response, or nothing");
        }
        if (hasBody && type.raw != String.class && type.raw != byte[].class && type.raw != FormData.class) {
            valueTypes.add(value);
        }
        return value;
    }

    private static void refuseWrapper(DeclaredType type) {
        if (type.equals(DeclaredType.UNKNOWN)) {
            throw new IllegalArgumentException("its return type is raw: give the type arguments");
        }
        String name = type.raw.getName();
        if (JAVAS_OWN.matcher(name).matches() || type.is(InputStream.class)) {
            throw new IllegalArgumentException(type + " can only be the whole return type of a method that does not"
                    + " suspend, in an interface that Ky.api creates; in Kotlin, return a Flow");
        }
        if (type.is(Path.class) || type.is(File.class) || type.is(Body.class) || type.is(Headers.class)) {
            throw new IllegalArgumentException(
                    "it cannot give a " + type + ": return a Response, or to download a file" + " a Call");
        }
        if (FOREIGN_WRAPPER.matcher(name).matches() || isFuture(type) || type.raw == KyResult.class) {
            throw new IllegalArgumentException("it cannot give a " + name + " there: return the value itself, a"
                    + " Response, a KyResult or an Optional, a CompletableFuture of those, Items or a Flow");
        }
    }

    private static boolean isFuture(DeclaredType type) {
        return type.raw == CompletableFuture.class || type.raw == CompletionStage.class || type.raw == Future.class;
    }

    @SuppressWarnings("unchecked") // The type is that of a list.
    private static Pagination<?, ?> byLinks(TypeRef<?> list) {
        return Pagination.of((TypeRef<List<Object>>) list, page -> page);
    }

    private static Pagination<?, ?> paginationIn(@Nullable Object argument) {
        if (argument == null) {
            throw new IllegalArgumentException("The Pagination cannot be null");
        }
        return (Pagination<?, ?>) argument;
    }
}
