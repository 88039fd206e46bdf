package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.Options;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.api.ArrayItems;
import dev.kyjvm.api.BodyAs;
import dev.kyjvm.api.EmptyOn;
import dev.kyjvm.api.Field;
import dev.kyjvm.api.FixedHeaders;
import dev.kyjvm.api.FullUrl;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.Head;
import dev.kyjvm.api.Header;
import dev.kyjvm.api.Http;
import dev.kyjvm.api.JsonBody;
import dev.kyjvm.api.Paged;
import dev.kyjvm.api.Part;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.PathPrefix;
import dev.kyjvm.api.Post;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.http.Body;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InterfaceMistakesTest {
    private final Ky ky = Ky.create(o -> o.baseUrl("http://127.0.0.1:1/"));

    static class Opaque {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Says {
        String value();
    }

    interface Mistakes {
        @Says("cannot be a part")
        @Post
        void buffer(@Part ByteBuffer bytes);

        @Says("cannot be sent as text")
        @Post
        void characters(@Field char[] password);

        @Says("to download a file")
        @Get
        Path file();

        @Says("exactly one of @Get")
        void noVerb();

        @Says("exactly one of @Get")
        @Get
        @Post
        void twoVerbs();

        @Says("remove one")
        @Get
        default void verbAndBody() {}

        @Says("method")
        @Http(method = "A B")
        void badVerb();

        @Says("parameter text needs one of @PathParam")
        @Post
        void bare(String text);

        @Says("keep one")
        @Get
        void twoMarks(@Header @SearchParam String text);

        @Says("add a parameter with @PathParam(\"id\")")
        @Get("users/{id}")
        void unfilled();

        @Says("has no {id}")
        @Get("users")
        void unplaced(@PathParam long id);

        @Says("same placeholder")
        @Get("{a}")
        void twice(@PathParam String a, @PathParam("a") String b);

        @Says("use @SearchParam for the query")
        @Get("users?q={q}")
        void inQuery(@PathParam String q);

        @Says("keepSlashes")
        @Get("files/{*path}")
        void pattern();

        @Says("cannot be sent as text")
        @Get("{ids}")
        void listInPath(@PathParam List<Long> ids);

        @Says("leave out the name")
        @Get
        void noText(@SearchParam("o") Opaque value);

        @Says("pass a Map")
        @Post
        void objectField(@Field Opaque value);

        @Says("a GET cannot have a body")
        @Get
        void getWithBody(@JsonBody String text);

        @Says("second body")
        @Post
        void twoBodies(@Field String a, @Part String b);

        @Says("without an annotation")
        @Post
        void bodyAsJson(@JsonBody Body body);

        @Says("format(\"text/xml\", ..)")
        @Post
        void noFormat(@BodyAs("text/xml") Opaque value);

        @Says("can have no path")
        @Get("users")
        void urlAndPath(@FullUrl String url);

        @Says("put that one last")
        @Get
        void optionsFirst(Consumer<Options.Builder> options, @Header String a);

        @Says("Name: value")
        @Get
        @FixedHeaders("Accept")
        void headerLine();

        @Says("use a @Header parameter")
        @Get
        @FixedHeaders("X-Key: {key}")
        void headerTemplate();

        @Says("name")
        @Get
        void headerName(@Header("a b") String value);

        @Says("has no body")
        @Head
        String headValue();

        @Says("type variable")
        @Get
        <T> List<T> variable();

        @Says("cannot give a java.util.stream.Stream")
        @Get
        Stream<String> wrapper();

        @Says("whole return type")
        @Get
        CompletableFuture<Items<String>> laterItems();

        @Says("must return Items or a Flow")
        @Get
        @Paged
        List<String> pagedList();

        @Says("with @ArrayItems it must return Items or a Flow")
        @Get
        @ArrayItems
        List<String> arrayAsList();

        @Says("cannot both read pages and stream one array")
        @Get
        @Paged
        @ArrayItems
        Items<String> pagedArray();

        @Says("events are not the items of an array")
        @Get
        @ArrayItems
        Items<ServerEvent<String>> arrayOfEvents();

        @Says("must give an Optional")
        @Get
        @EmptyOn(404)
        String neverEmpty();
    }

    interface Relative {
        @Get("users")
        void users();
    }

    @PathPrefix("a")
    interface Left extends Relative {}

    @PathPrefix("b")
    interface Right extends Relative {}

    interface Both extends Left, Right {}

    @Test
    void eachMistakeIsNamedWithItsMethodAndRemedy() {
        List<String> lines = refusal(ky, Mistakes.class).lines().toList();
        List<String> unnamed = new ArrayList<>();
        for (Method method : Mistakes.class.getMethods()) {
            String start = "Mistakes." + method.getName() + ": ";
            String remedy = method.getAnnotation(Says.class).value();
            if (lines.stream().noneMatch(line -> line.startsWith(start) && line.contains(remedy))) {
                unnamed.add(method.getName());
            }
        }
        assertEquals(List.of(), unnamed, String.join("\n", lines));
    }

    @Test
    void anInterfaceIsCheckedAgainstEachClient() {
        Relative sound = ky.api(Relative.class);
        assertEquals(
                "Relative.users: its path is relative: give the client a baseUrl",
                refusal(Ky.create(), Relative.class));
        assertNotNull(sound);
    }

    @Test
    void aClassAndAnAmbiguousInheritanceAreRefused() {
        assertTrue(refusal(ky, String.class).contains("not an interface"));
        assertTrue(refusal(ky, Both.class).contains("declare it again in Both"));
    }

    private static String refusal(Ky client, Class<?> type) {
        return assertThrows(IllegalArgumentException.class, () -> {
                    var unused = client.api(type);
                })
                .getMessage();
    }
}
