package dev.kyjvm.internal.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.bridge.Shape;
import dev.kyjvm.internal.bridge.Unbound;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the default that a class gives a field through an initializer, a constructor or a builder. Reflection does not
 * show those, so it binds the object and looks: zero, false and null are no defaults.
 */
final class FieldDefault implements Shape.Fallback {
    private final Deserializer owner;
    private final Field field;

    /** Whether an empty object has it, which saves binding each object that leaves the property out. */
    private volatile @Nullable Boolean isAlwaysThere;

    FieldDefault(Deserializer owner, Field field) {
        this.owner = owner;
        this.field = field;
    }

    @Override
    public boolean applies(Supplier<byte[]> object, boolean isNull) {
        return (!isNull && isAlwaysThere()) || isSetIn(object.get());
    }

    private boolean isAlwaysThere() {
        Boolean known = isAlwaysThere;
        if (known == null) {
            known = isSetIn("{}".getBytes(UTF_8));
            isAlwaysThere = known;
        }
        return known;
    }

    private boolean isSetIn(byte[] object) {
        try {
            field.setAccessible(true);
            Object unset = Array.get(Array.newInstance(field.getType(), 1), 0);
            return !Objects.equals(field.get(owner.bind(object)), unset);
        } catch (Unbound | IllegalAccessException | RuntimeException unknown) {
            return false;
        }
    }
}
