package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validation;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ValidValueTest {
    record User(String name, int age) {}

    private static final Validator ANYTHING = input -> List.of();
    private static final Validator ADULT = Validator.of(
            User.class,
            user -> user.age() >= 18 ? List.of() : List.of(Violation.of("$.age", "at least 18", user.age())));

    @Test
    void aValidResultGivesTheTypedValue() {
        Validation ofMap = ADULT.validate(Map.of("name", "Ada", "age", 36), JacksonCodec.create());
        assertEquals(new User("Ada", 36), ofMap.value(User.class));
        assertEquals(List.of(1L), check(ANYTHING, "[1]").value(new TypeRef<List<Long>>() {}));
    }

    @Test
    void anInvalidResultHasNoValueAndSaysWhy() {
        Validation checked = check(ADULT, "{\"name\":\"Ada\",\"age\":7}");
        String message = assertThrows(IllegalStateException.class, () -> checked.value(User.class))
                .getMessage();
        assertTrue(message.contains("$.age: expected at least 18"), message);
        assertThrows(IllegalStateException.class, () -> check(ANYTHING, "{").value(Object.class));
    }

    @Test
    void aTypeThatTheValidatorDidNotRequireIsCheckedAndNotCoerced() {
        Validation checked = check(ANYTHING, "{\"name\":\"Ada\",\"age\":\"36\"}");
        String message = assertThrows(IllegalArgumentException.class, () -> checked.value(User.class))
                .getMessage();
        assertTrue(message.contains("$.age"), message);
        assertFalse(message.contains("36"), message);
    }

    private static Validation check(Validator validator, String json) {
        return validator.validate(JsonDocument.of(json), JacksonCodec.create());
    }
}
