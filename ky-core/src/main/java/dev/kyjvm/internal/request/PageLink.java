package dev.kyjvm.internal.request;

import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.internal.options.SearchEdit;
import dev.kyjvm.json.JsonCodec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A URL that a page named as the next, as the input of a call. */
public final class PageLink {
    public final Url url;
    /** Whether the pages have left the first request's origin. Credentials then stay behind for good. */
    public final boolean foreign;

    private final List<SearchEdit> firstCallsSearch;

    /** The link stands in for the first call's own search parameters. Those of the client may be credentials. */
    public PageLink(Url link, Url home, boolean foreign, List<SearchEdit> firstCallsSearch) {
        this.foreign = foreign || !link.origin().equals(home.origin());
        this.url = this.foreign
                ? link
                : home.withPath(link.path()).withQuery(link.query()).withFragment(null);
        this.firstCallsSearch = firstCallsSearch;
    }

    public Request request(String method, Options options, List<String> callHeaders, String accept, JsonCodec codec) {
        // What the call removed or replaced of the client's parameters stays so.
        Set<String> overridden = new HashSet<>();
        firstCallsSearch.stream()
                .filter(edit -> edit.kind == SearchEdit.Kind.REMOVE)
                .forEach(edit -> overridden.add(edit.text));
        List<SearchEdit> search = Copies.without(
                options.get(RequestSettings.SEARCH),
                edit -> foreign || (firstCallsSearch.contains(edit) && !overridden.contains(edit.text)));
        Options linked = options.toBuilder().set(RequestSettings.SEARCH, search).build();
        return RequestFactory.forLink(method, url, linked, callHeaders, accept, codec);
    }
}
