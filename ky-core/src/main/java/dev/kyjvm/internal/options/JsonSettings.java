package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.Validator;
import org.jspecify.annotations.Nullable;

/** The options that say how JSON is written, read and validated. */
public final class JsonSettings {
    public static final Key<@Nullable JsonCodec> CODEC = Key.of("codec");
    public static final Key<TypeCheck> TYPE_CHECK = Key.of("typeCheck", TypeCheck.ENFORCE);
    public static final Key<Boolean> STRICT = Key.of("strict", false);
    public static final Key<@Nullable Validator> RESPONSE_VALIDATOR = Key.of("responseValidator");
    public static final Key<@Nullable Validator> BODY_VALIDATOR = Key.of("bodyValidator");
    public static final Key<@Nullable Validator> PATH_PARAMS_VALIDATOR = Key.of("pathParamsValidator");
    public static final Key<@Nullable Validator> SEARCH_PARAMS_VALIDATOR = Key.of("searchParamsValidator");
    public static final Key<Boolean> VALIDATE_REQUESTS = Key.of("validatesRequests", true);
    public static final Key<Boolean> VALIDATE_RESPONSES = Key.of("validatesResponses", true);

    private JsonSettings() {}
}
