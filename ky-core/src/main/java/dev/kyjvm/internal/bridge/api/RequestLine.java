package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.Delete;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.Head;
import dev.kyjvm.api.Http;
import dev.kyjvm.api.Patch;
import dev.kyjvm.api.PathPrefix;
import dev.kyjvm.api.Post;
import dev.kyjvm.api.Put;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.request.PathTemplate;
import dev.kyjvm.internal.request.RequestFactory;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The HTTP method and the path that a method's annotations give. */
final class RequestLine {
    private static final Pattern BRACED_NAME = Pattern.compile("\\{[\\w.-]+\\}");

    final String verb;

    /** As the verb's annotation has it. */
    final String ownPath;

    /** With all prefixes. It may have a query. */
    final String path;

    private RequestLine(String verb, String ownPath, List<String> prefixes) {
        this.verb = Request.of(verb, "http://unused.invalid/").method();
        this.ownPath = ownPath;
        path = UrlParser.hasScheme(ownPath) ? ownPath : joined(prefixes, ownPath);
        checkBraces();
    }

    static boolean isOn(Method method) {
        return !verbsOn(method).isEmpty();
    }

    static RequestLine of(Method method, Ancestry ancestry) {
        List<String[]> verbs = verbsOn(method);
        if (verbs.size() != 1) {
            throw new IllegalArgumentException("it needs exactly one of @Get, @Post, @Put, @Patch, @Delete, @Head and"
                    + " @Http from dev.kyjvm.api, or else a body");
        }
        PathPrefix own = method.getAnnotation(PathPrefix.class);
        List<String> prefixes = own == null ? ancestry.prefixes : Copies.plus(ancestry.prefixes, own.value());
        return new RequestLine(verbs.get(0)[0], verbs.get(0)[1], prefixes);
    }

    /** The call's name in metrics and spans. */
    String template() {
        return PathTemplate.pathOf(path);
    }

    /** Each has the verb and the path. */
    private static List<String[]> verbsOn(Method method) {
        List<String[]> verbs = new ArrayList<>();
        for (Annotation mark : method.getAnnotations()) {
            if (mark instanceof Get get) {
                verbs.add(new String[] {"GET", get.value()});
            } else if (mark instanceof Post post) {
                verbs.add(new String[] {"POST", post.value()});
            } else if (mark instanceof Put put) {
                verbs.add(new String[] {"PUT", put.value()});
            } else if (mark instanceof Patch patch) {
                verbs.add(new String[] {"PATCH", patch.value()});
            } else if (mark instanceof Delete delete) {
                verbs.add(new String[] {"DELETE", delete.value()});
            } else if (mark instanceof Head head) {
                verbs.add(new String[] {"HEAD", head.value()});
            } else if (mark instanceof Http http) {
                verbs.add(new String[] {http.method(), http.path()});
            }
        }
        return verbs;
    }

    private static String joined(List<String> prefixes, String ownPath) {
        String path = ownPath;
        for (int i = prefixes.size() - 1; i >= 0; i--) {
            String prefix = prefixes.get(i);
            if (prefix.contains("?") || prefix.contains("#")) {
                throw new IllegalArgumentException("a @PathPrefix cannot hold a query: move it to the method's path");
            }
            boolean addsSegment = !prefix.isEmpty() && !path.isEmpty() && !path.startsWith("?");
            path = addsSegment ? RequestFactory.joined(prefix, path) : prefix + path;
        }
        return path;
    }

    private void checkBraces() {
        String template = template();
        if (hasBracedNameOutside(template)) {
            throw new IllegalArgumentException("only the path can have a placeholder: use @SearchParam for the query,"
                    + " and @FullUrl for the host");
        }
        String rest = BRACED_NAME.matcher(template).replaceAll("");
        if (rest.contains("{") || rest.contains("}")) {
            throw new IllegalArgumentException("a placeholder is a plain name in braces, such as {id}: for one that"
                    + " spans slashes, use @PathParam(keepSlashes = true)");
        }
    }

    private boolean hasBracedNameOutside(String template) {
        return BRACED_NAME.split(path, -1).length > BRACED_NAME.split(template, -1).length;
    }
}
