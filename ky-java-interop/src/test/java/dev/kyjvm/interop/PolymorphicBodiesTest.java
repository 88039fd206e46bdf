package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import dev.kyjvm.json.TypeRef;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@NullUnmarked
class PolymorphicBodiesTest {
    private static final Corpus.Pet CAT = new Corpus.Cat();
    private static final String JSON = "{'kind':'cat'}";

    record Envelope<T>(
            @JsonInclude(JsonInclude.Include.NON_EMPTY) T data) {}

    record Keyed<K>(Map<K, Integer> counts) {}

    record Sorted<T extends Comparable<T>>(T least) {}

    @JsonPropertyOrder({"id", "rest"})
    static class Spread<T> {
        public int id;

        @JsonUnwrapped
        public T rest;

        Spread(T rest) {
            this.rest = rest;
        }
    }

    record Day<T>(@JsonFormat(pattern = "dd.MM.yyyy") T day) {}

    @ParameterizedTest
    @EnumSource
    void membersKeepTheirTypeId(Codec codec) {
        assertEquals("[" + JSON + "]", codec.sent(o -> o.json(List.of(CAT))));
        assertEquals("[" + JSON + ",null,1]", codec.sent(o -> o.json(new Object[] {CAT, null, 1})));
        assertEquals("{'a':[[" + JSON + "]]}", codec.sent(o -> o.json(Map.of("a", Set.of(List.of(CAT))))));
        assertEquals("[" + JSON + "]", codec.sent(o -> o.json(new HashMap<>(Map.of(1, CAT)).values())));
        assertEquals("[[" + JSON + "]]", codec.sent(o -> o.json(Collections.singleton(new Object[] {CAT}))));
        assertEquals(JSON, codec.sent(o -> o.json(Optional.of(CAT))));
        assertEquals("{'data':[" + JSON + "]}", codec.sent(o -> o.json(new Envelope<>(List.of(CAT)))));
        assertEquals(
                "{'a':" + JSON + "}", codec.sent(o -> o.json(Map.of("a", CAT), new TypeRef<Map<String, Object>>() {})));
    }

    @ParameterizedTest
    @EnumSource
    void aNamedTypeIsWrittenAsTheCodecWritesIt(Codec codec) {
        assertEquals("[" + JSON + "]", codec.sent(o -> o.json(List.of(CAT), new TypeRef<List<Corpus.Pet>>() {})));
    }

    @ParameterizedTest
    @EnumSource
    void aGenericClassKeepsTheRulesOfItsProperties(Codec codec) {
        assertEquals("{}", codec.sent(o -> o.json(new Envelope<>(List.of()))));
        assertEquals("{'counts':{'1':2}}", codec.sent(o -> o.json(new Keyed<>(Map.of(1, 2)))));
        assertEquals("{'least':'a'}", codec.sent(o -> o.json(new Sorted<>("a"))));
        assertEquals("{'id':0,'side':2}", codec.sent(o -> o.json(new Spread<>(new Side(2)))));
        assertEquals("{'id':0,'rest':'a'}", codec.sent(o -> o.json(new Spread<>("a"))));
        assertEquals("{'day':'01.02.2026'}", codec.sent(o -> o.json(new Day<>(LocalDate.of(2026, 2, 1)))));
    }

    @Test
    void whatAClassDeclaresIsWrittenAsTheMapperWritesIt() {
        assertEquals("[{'side':2}]", Codec.DEFAULT_2.sent(o -> o.json(new Outlines())));
        assertEquals("[{'side':2}]", Codec.DEFAULT_3.sent(o -> o.json(new Outlines())));
        assertEquals("{'side':{'side':2}}", Codec.DEFAULT_2.sent(o -> o.json(new Narrowed<>(new Side(2)))));
    }

    interface Outline {}

    record Side(int side) implements Outline {}

    record Narrowed<T>(@JsonSerialize(as = Side.class) T side) {}

    @SuppressWarnings("serial")
    static final class Outlines extends ArrayList<Outline> {
        Outlines() {
            super(List.of(new Side(2)));
        }
    }
}
