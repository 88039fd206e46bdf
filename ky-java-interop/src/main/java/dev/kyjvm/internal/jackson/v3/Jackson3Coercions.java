package dev.kyjvm.internal.jackson.v3;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.MutableCoercionConfig;
import tools.jackson.databind.type.LogicalType;

/** The coercions that a mapper of Jackson 3 was given. Its configuration shows them only mixed with its defaults. */
final class Jackson3Coercions {
    private Jackson3Coercions() {}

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
        mapper.rebuild().withAllCoercionConfigs(copy -> {
            rules.add(copy.findOrCreateCoercion(type));
            if (kind != null) {
                rules.add(copy.findOrCreateCoercion(kind));
            }
            rules.add(copy.defaultCoercions());
        });
        return rules;
    }
}
