package dev.kyjvm.interop;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.kyjvm.json.TypeRef;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;

/** Classes of many shapes, with the annotations that both Jacksons share. */
@NullUnmarked
@SuppressWarnings({"ArrayRecordComponent", "serial", "UnusedMethod", "UnusedVariable"}) // Only Jackson uses them.
final class Corpus {
    private Corpus() {}

    static List<Type> types() {
        List<Type> types = new ArrayList<>();
        Stream.of(Corpus.class.getDeclaredClasses())
                .sorted(Comparator.comparing(Class::getName))
                .forEach(types::add);
        types.add(new TypeRef<Map<Colour, List<Optional<Pet>>>>() {}.type());
        types.add(new TypeRef<Page<Page<Pet>>>() {}.type());
        types.add(new TypeRef<List<double[]>>() {}.type());
        return types;
    }

    record Primitives(boolean a, char b, byte c, short d, int e, long f, float g, double h) {}

    record Boxes(Boolean a, Character b, Integer c, Long d, Float e, Double f, BigInteger g, BigDecimal h, Object i) {}

    record Times(Instant at, LocalDate day, OffsetDateTime local, Duration span, Date old, UUID id) {}

    record Containers(
            int[] a, byte[] b, char[] c, String[] d, Set<Long> e, Map<Integer, Float> f, Optional<Double> g) {}

    record Page<T>(List<T> items, T first, int totalCount) {}

    record Tree(int value, List<Tree> children, Map<String, Tree> byName) {}

    record Empty() {}

    enum Colour {
        RED,
        GREEN
    }

    enum Status {
        @JsonProperty("1")
        NEW,
        @JsonProperty("0")
        PAID
    }

    @JsonFormat(shape = JsonFormat.Shape.NUMBER)
    enum Rank {
        LOW,
        HIGH
    }

    enum Code {
        LATE,
        EARLY;

        @JsonValue
        int code() {
            return this == LATE ? 1 : 0;
        }
    }

    record Enums(Colour colour, Status status, Rank rank, Code code, Map<Status, Rank> byStatus) {}

    record Formats(
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Colour colour,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) List<Colour> colours,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long id,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) boolean flag,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Instant at,
            @JsonFormat(pattern = "yyyyMMdd") LocalDate day) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    @JsonPropertyOrder({"x", "y"})
    static class Point {
        public double x;
        public int y;
    }

    static class Flags {
        @JsonProperty("is_active")
        private boolean isActive;

        public boolean isActive() {
            return isActive;
        }

        public void setActive(boolean active) {
            isActive = active;
        }
    }

    static class Account {
        public int id;

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public int pin;

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public long version;

        @JsonIgnore
        public int cache;

        public void setIdInHundreds(int hundreds) {
            id = 100 * hundreds;
        }
    }

    static class Savings extends Account {
        @JsonAlias("r")
        public float rate;
    }

    @JsonIgnoreProperties(value = "secret", allowSetters = true)
    static class Login {
        public int secret;
        public int tries;
    }

    @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
    static class Private {
        private int number;
        private String text;
    }

    @NullMarked
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    static class Sparse {
        public List<String> tags = new ArrayList<>();
        public String note = "";
    }

    @NullMarked
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Normalised(List<Integer> items) {
        Normalised {
            items = items == null ? List.of() : items;
        }
    }

    static class Flat {
        public int own;

        @JsonUnwrapped(prefix = "account_")
        public Account account;
    }

    static class Open {
        public int known;
        private Map<String, Long> rest = new LinkedHashMap<>();

        @JsonAnyGetter
        Map<String, Long> rest() {
            return rest;
        }

        @JsonAnySetter
        void add(String name, Long value) {
            rest.put(name, value);
        }
    }

    record Id(@JsonValue long number) {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static Id of(long number) {
            return new Id(number);
        }
    }

    static class Numbers extends ArrayList<Integer> {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static Numbers of(List<String> texts) {
            Numbers numbers = new Numbers();
            texts.forEach(text -> numbers.add(Integer.valueOf(text)));
            return numbers;
        }

        @JsonValue
        List<String> texts() {
            return stream().map(String::valueOf).toList();
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Dog.class, name = "dog"),
        @JsonSubTypes.Type(value = Cat.class, name = "cat")
    })
    sealed interface Pet {}

    record Dog(double weight, Optional<Pet> friend) implements Pet {}

    record Cat() implements Pet {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    @JsonSubTypes(@JsonSubTypes.Type(value = Letter.class, name = "letter"))
    sealed interface Mail {}

    record Letter(int grams, Status status) implements Mail {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
    @JsonSubTypes({@JsonSubTypes.Type(Circle.class), @JsonSubTypes.Type(Square.class)})
    sealed interface Figure {}

    record Circle(double radius) implements Figure {}

    record Square(int side) implements Figure {}

    static class Wrapped {
        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
        public Optional<Account> account;

        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
        public Optional<Pet> pet;

        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
        public List<Pet> pets;
    }

    static class External {
        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXTERNAL_PROPERTY, property = "sort")
        public Pet pet;
    }

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    static class Node {
        public int value;
        public List<Node> next;
    }
}
