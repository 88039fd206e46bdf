package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.json.TypeRef;
import dev.kyjvm.testing.Reply;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QueryFunctionTest extends Served {
    @Test
    void aKeyBecomesEncodedSegmentsAndSearchParameters() throws Exception {
        serve(Reply.json("[1,2]"));
        QueryFunction<List<Integer>> load =
                QueryFunction.of(api, new TypeRef<List<Integer>>() {}).with(o -> o.searchParam("v", 2));
        List<?> key = List.of("users", Map.of("tag", List.of("a", "b")), "x/y?z", 7);
        assertEquals(List.of(1, 2), load.apply(key).join());
        assertEquals(
                "/users/x%2Fy%3Fz/7?tag=a&tag=b&v=2", server.received().get(0).target());
    }

    @Test
    void aKeyThatIsNoPathIsRefusedBeforeAnythingIsSent() throws Exception {
        serve(Reply.json("1"));
        QueryFunction<Integer> load = QueryFunction.of(api, Integer.class);
        List<List<?>> keys = List.of(
                List.of(), List.of(Map.of("a", 1)), Arrays.asList("a", null), List.of(List.of("a")), List.of(".."));
        for (List<?> key : keys) {
            assertThrows(IllegalArgumentException.class, () -> load.apply(key), key.toString());
        }
        assertEquals(List.of(), server.received());
    }

    @Test
    void aRefusalSpeaksOfTheKey() throws Exception {
        serve(Reply.json("1"));
        QueryFunction<Integer> load = QueryFunction.of(api, Integer.class);
        for (Object part : List.of(new int[] {1}, new String[] {"a"}, "", ".", "..")) {
            Exception refusal = assertThrows(IllegalArgumentException.class, () -> load.apply(List.of("u", part)));
            assertEquals("A key", refusal.getMessage().substring(0, 5));
        }
    }

    @Test
    void anArrayInAMapRepeatsItsParameter() throws Exception {
        serve(Reply.json("1"));
        assertEquals(
                1,
                QueryFunction.of(api, Integer.class)
                        .apply(List.of("u", Map.of("id", new int[] {1, 2})))
                        .join());
        assertEquals("/u?id=1&id=2", server.received().get(0).target());
    }
}
