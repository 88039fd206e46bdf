package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.cfg.MutableCoercionConfig;
import com.fasterxml.jackson.databind.type.LogicalType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The coercions that a mapper of Jackson 2 was given. Its configuration shows them only mixed with its defaults. */
final class Jackson2Coercions {
    private Jackson2Coercions() {}

    static boolean isSet(ObjectMapper mapper, @Nullable LogicalType kind, Class<?> type, String inputShape) {
        return rules(mapper, kind, type).stream()
                .map(rule -> rule.findAction(CoercionInputShape.valueOf(inputShape)))
                .filter(Objects::nonNull)
                .findFirst()
                .map(action -> action != CoercionAction.Fail)
                .orElse(false);
    }

    /** The narrowest first. Asking for a rule adds it, so a copy is asked. */
    private static List<MutableCoercionConfig> rules(ObjectMapper mapper, @Nullable LogicalType kind, Class<?> type) {
        List<MutableCoercionConfig> rules = new ArrayList<>();
        ObjectMapper copy = new Copy(mapper instanceof GuardedMapper guarded ? guarded.source : mapper);
        rules.add(copy.coercionConfigFor(type));
        if (kind != null) {
            rules.add(copy.coercionConfigFor(kind));
        }
        rules.add(copy.coercionConfigDefaults());
        return rules;
    }

    /** ObjectMapper.copy() refuses a subclass that does not override it, of the mapper or of its factory. */
    @SuppressWarnings("serial") // It is never serialized.
    private static final class Copy extends ObjectMapper {
        Copy(ObjectMapper mapper) {
            super(mapper, new JsonFactory());
        }
    }
}
