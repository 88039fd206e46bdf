package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.read.pages.PageRules;
import dev.kyjvm.json.TypeRef;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How to walk pages of type {@code P} that hold items of type {@code T}. Immutable. Unless it is told otherwise, it
 * follows the {@code next} link of the Link header, without limits.
 *
 * <pre>{@code
 * Pagination<Page, User> byCursor = Pagination.of(Page.class, Page::users).withCursor("after", Page::next);
 * }</pre>
 */
public final class Pagination<P, T> {
    static {
        Backdoor.install(Pagination.class, pagination -> pagination.rules);
    }

    private final PageRules<P, T> rules;

    private Pagination(PageRules<P, T> rules) {
        this.rules = rules;
    }

    /** Each page is a JSON array of items. */
    public static <T> Pagination<List<T>, T> of(Class<T> itemType) {
        return of(TypeRef.listOf(TypeRef.of(itemType)), page -> page);
    }

    /** Each page is bound to this class, and the function gives its items. It must not return null. */
    public static <P, T> Pagination<P, T> of(Class<P> pageType, Function<P, ? extends List<? extends T>> items) {
        return of(TypeRef.of(pageType), items);
    }

    /** Like {@link #of(Class, Function)}, for a page type with type arguments. */
    public static <P, T> Pagination<P, T> of(TypeRef<P> pageType, Function<P, ? extends List<? extends T>> items) {
        return new Pagination<>(new PageRules<P, T>(
                pageType,
                items,
                (page, response, pages, count) -> PageRules.BY_LINK_HEADER,
                Long.MAX_VALUE,
                Long.MAX_VALUE));
    }

    /** Sends each page's cursor in this search parameter, until one is null or empty. */
    public Pagination<P, T> withCursor(String searchParam, Function<P, @Nullable String> cursor) {
        return withNext((page, response) -> {
            String value = cursor.apply(page);
            return value == null || value.isEmpty() ? null : options -> options.setSearchParam(searchParam, value);
        });
    }

    /** Counts up this search parameter from {@code first}, until a page is empty. */
    public Pagination<P, T> withPageNumbers(String searchParam, int first) {
        return with(new PageRules.Next<P>() {
            @Override
            public Consumer<Options.Builder> start() {
                return asking(first);
            }

            @Override
            public @Nullable Object after(P page, Response response, long pagesRead, int itemCount) {
                return itemCount == 0 ? null : asking(first + pagesRead);
            }

            private Consumer<Options.Builder> asking(long number) {
                return options -> options.setSearchParam(searchParam, number);
            }
        });
    }

    /** Follows a URL, which may be relative, until one is null or empty. */
    public Pagination<P, T> withNextUrl(BiFunction<P, Response, @Nullable String> url) {
        return with((page, response, pagesRead, itemCount) -> url.apply(page, response));
    }

    /** Repeats the first call with the changes that the function gives, until it gives null. */
    public Pagination<P, T> withNext(BiFunction<P, Response, @Nullable Consumer<Options.Builder>> changes) {
        return with((page, response, pagesRead, itemCount) -> changes.apply(page, response));
    }

    /** Ends the sequence after this many pages. */
    public Pagination<P, T> withMaxPages(long limit) {
        return new Pagination<>(new PageRules<>(
                rules.pageType, rules.items, rules.next, Checks.notNegative("maxPages", limit), rules.maxItems));
    }

    /** Ends the sequence after this many items. */
    public Pagination<P, T> withMaxItems(long limit) {
        return new Pagination<>(new PageRules<>(
                rules.pageType, rules.items, rules.next, rules.maxPages, Checks.notNegative("maxItems", limit)));
    }

    private Pagination<P, T> with(PageRules.Next<P> next) {
        return new Pagination<>(new PageRules<>(rules.pageType, rules.items, next, rules.maxPages, rules.maxItems));
    }
}
