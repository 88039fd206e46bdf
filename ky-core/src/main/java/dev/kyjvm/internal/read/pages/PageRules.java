package dev.kyjvm.internal.read.pages;

import dev.kyjvm.Options;
import dev.kyjvm.Pagination;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.json.TypeRef;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How to get from a page to its items and to the next page. Never changed once a Pagination holds it. */
public final class PageRules<P, T> {
    public static final Object BY_LINK_HEADER = new Object();

    public final TypeRef<P> pageType;
    public final Function<P, ? extends List<? extends T>> items;
    public final Next<P> next;
    public final long maxPages;
    public final long maxItems;

    /**
     * Gives BY_LINK_HEADER, a link as a String, a change to the first call's options as a Consumer, or null after the
     * last page.
     */
    public interface Next<P> {
        @Nullable
        Object after(P page, Response response, long pagesRead, int itemCount);

        /** A change to the first call. Only pages that are counted, rather than named by the server, have one. */
        default @Nullable Consumer<Options.Builder> start() {
            return null;
        }
    }

    public PageRules(
            TypeRef<P> pageType,
            Function<P, ? extends List<? extends T>> items,
            Next<P> next,
            long maxPages,
            long maxItems) {
        this.pageType = pageType;
        this.items = items;
        this.next = next;
        this.maxPages = maxPages;
        this.maxItems = maxItems;
    }

    @SuppressWarnings("unchecked") // A Pagination holds rules of its own types.
    public static <P, T> PageRules<P, T> of(Pagination<P, T> pagination) {
        return (PageRules<P, T>) Backdoor.open(Pagination.class, pagination, PageRules.class);
    }
}
