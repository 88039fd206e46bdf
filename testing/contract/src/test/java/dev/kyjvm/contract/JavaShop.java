package dev.kyjvm.contract;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** The twin of the Kotlin Shop. */
@NullMarked
record JavaShop(
        String name,
        List<Item> items,
        Map<String, Double> prices,
        Payment payment,
        Instant opened,
        @Nullable JavaShop parent) {
    enum Size {
        S,
        M
    }

    record Item(int age, byte rank, Size size, boolean sold) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Card.class, name = "card"),
        @JsonSubTypes.Type(value = Cash.class, name = "cash")
    })
    sealed interface Payment {}

    record Card(long number) implements Payment {}

    record Cash() implements Payment {}
}
